#pragma once

#include <string>
#include <string_view>

// Lays text out for a terminal. Each line of a result starts with `margin` and ends in a line feed.
namespace polysetl::help {

/// Longer lines are hard to read, however wide the terminal is.
constexpr std::size_t kWidestLine = 100;

/// Keeps the lines of `text` as they are.
std::string indented(std::string_view text, std::string_view margin);
/// Fills lines with the words of `text`, to fit in `width` columns.
std::string filled(std::string_view text, std::string_view margin, std::size_t width);

}  // namespace polysetl::help
