#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Small helpers for names and messages. They know only ASCII, so no locale can change a program.
namespace polysetl {

constexpr bool is_digit(int c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_letter(int c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

constexpr bool is_name_character(int c) {
  return is_letter(c) || is_digit(c) || c == '_';
}

constexpr bool is_blank(int c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

/// The value of a digit in any base up to 36, or 36 for anything else.
constexpr int digit_value(int c) {
  if (is_digit(c)) {
    return c - '0';
  }
  return is_letter(c) ? (c | ('a' ^ 'A')) - 'a' + 10 : 36;
}

std::string upper_case(std::string_view text);
std::string lower_case(std::string_view text);
std::string_view trim(std::string_view text);
/// The lines of `text`, without their line feeds.
std::vector<std::string_view> lines_of(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);

/// "1 argument", "2 arguments"
std::string count_of(std::size_t count, std::string_view noun);
/// "100 bytes", "64 KB", "2 MB"
std::string size_in_words(std::size_t bytes);

/// The candidate that `word` is most likely a misspelling of, or "" when none is close.
std::string closest_word(std::string_view word, std::span<const std::string> candidates);

}  // namespace polysetl
