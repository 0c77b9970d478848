#pragma once

#include <optional>
#include <string_view>

#include "core/value/value.hpp"
#include "core/vm/streams.hpp"

// Reading the values that `str` writes.
namespace polysetl::setl {

/// Yields nothing at the end of the text, and throws a `Fault` if what comes is no value.
std::optional<Value> read_value(Input& input);
/// The same, without the book's brackets `<< >>`, `(/ /)` and `( )`, which `str` never writes.
std::optional<Value> read_denotation(Input& input);

/// The number that the whole of `text` stands for, such as `-12`, `1e3` or `16#ff`.
std::optional<Value> parse_number(std::string_view text);

/// The control characters that have an escape of their own, and the letters of those escapes.
constexpr std::string_view kControls = "\a\b\f\n\r\t\v";
constexpr std::string_view kControlLetters = "abfnrtv";

/// Removes an escape, whose backslash has gone, from the start of `text`, and yields its byte.
/// Any byte but a letter or digit stands for itself.
std::optional<char> take_escape(std::string_view& text);

}  // namespace polysetl::setl
