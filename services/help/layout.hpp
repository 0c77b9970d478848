#pragma once

#include <string>
#include <string_view>

// Lays text out for a terminal. Each line of a result starts with `margin` and ends in a line feed.
namespace polysetl::help {

/// Keeps the lines of `text` as they are.
std::string indented(std::string_view text, std::string_view margin);
/// Fills lines with the words of `text`, as far as the terminal is wide.
std::string filled(std::string_view text, std::string_view margin);

}  // namespace polysetl::help
