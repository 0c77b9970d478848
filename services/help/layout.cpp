#include "services/help/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/source/text.hpp"

namespace polysetl::help {

std::string indented(std::string_view text, std::string_view margin) {
  std::string result;
  for (const std::string_view line : lines_of(text)) {
    result += fmt::format("{}{}\n", margin, line);
  }
  return result;
}

std::string filled(std::string_view text, std::string_view margin, std::size_t width) {
  width = std::min(width, kWidestLine);
  std::string lines;
  std::string line;
  for (text = trim(text); !text.empty();) {
    const std::string_view word = text.substr(0, text.find_first_of(" \n"));
    if (!line.empty() && margin.size() + line.size() + 1 + word.size() >= width) {
      lines += fmt::format("{}{}\n", margin, std::exchange(line, ""));
    }
    line.append(line.empty() ? "" : " ").append(word);
    text = trim(text.substr(word.size()));
  }
  return line.empty() ? lines : fmt::format("{}{}{}\n", lines, margin, line);
}

}  // namespace polysetl::help
