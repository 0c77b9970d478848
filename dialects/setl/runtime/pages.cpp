#include "dialects/setl/runtime/pages.hpp"

#include <fmt/core.h>

#include <cassert>

namespace polysetl::setl {

/// A full page is ejected only when more text comes, so that the last page is never empty.
void Pages::write(std::string_view text) {
  assert(has_title());
  while (!text.empty()) {
    if (lines_left_ == 0) {
      eject();
    }
    const std::size_t end = text.find('\n');
    const std::string_view line = end == std::string_view::npos ? text : text.substr(0, end + 1);
    interpreter_.output().write(line);
    lines_left_ -= line.ends_with('\n') ? 1 : 0;
    text.remove_prefix(line.size());
  }
}

void Pages::eject() {
  constexpr std::size_t kLinesOfPage = 60;
  constexpr std::size_t kLinesOfHeading = 2;
  interpreter_.output().write("\f");
  if (title_) {
    interpreter_.output().write(fmt::format("{}    page {}\n\n", *title_, ++page_number_));
    lines_left_ = kLinesOfPage - kLinesOfHeading;
  }
}

void Pages::set_title(std::optional<std::string> title) {
  title_ = std::move(title);
  if (title_) {
    eject();
  }
}

}  // namespace polysetl::setl
