#pragma once

#include <optional>

#include "core/value/value.hpp"
#include "core/vm/streams.hpp"

namespace polysetl::setl2 {

/// Reads the next value of a text, as `read` and `unstr` do. Yields nothing at the end of the text,
/// and throws a `Fault` if what comes is no value.
std::optional<Value> read_value(Input& input);

}  // namespace polysetl::setl2
