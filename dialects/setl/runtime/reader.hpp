#pragma once

#include <optional>
#include <string_view>

#include "core/value/value.hpp"
#include "core/vm/streams.hpp"

// Reading the values that `str` writes.
namespace polysetl::setl {

/// Yields nothing at the end of the text, and throws a `Fault` if what comes is no value.
std::optional<Value> read_value(Input& input);

/// The number that the whole of `text` stands for, such as `-12`, `1e3` or `16#ff`.
std::optional<Value> parse_number(std::string_view text);

}  // namespace polysetl::setl
