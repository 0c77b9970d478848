#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace polysetl::utf8 {

struct Character {
  char32_t code = 0;
  /// Zero when the bytes are not UTF-8.
  std::uint32_t length = 0;
};

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// The character at the start of `text`.
Character decode(std::string_view text);
void append(std::string& text, char32_t code);
bool is_valid(std::string_view text);

/// How many columns `text` fills at the start of a line.
std::uint32_t width(std::string_view text);
/// The longest start of `text` that has at most `count` characters.
std::string_view prefix(std::string_view text, std::size_t count);
std::string expand_tabs(std::string_view line);
/// `bytes` as valid UTF-8, with any stray byte read as Latin-1.
std::string repair(std::string_view bytes);

}  // namespace polysetl::utf8
