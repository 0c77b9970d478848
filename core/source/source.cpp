#include "core/source/source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/utf8.hpp"

namespace polysetl {

std::string_view Span::text() const {
  return source == nullptr ? std::string_view() : source->text().substr(begin, end - begin);
}

Source::Source(std::string name, std::string text, Encoding encoding)
    : name_(std::move(name)), text_(std::move(text)), encoding_(encoding) {}

const std::vector<std::uint32_t>& Source::line_starts() const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (std::uint32_t offset = 0; offset < text_.size(); ++offset) {
      if (text_[offset] == '\n') {
        line_starts_.push_back(offset + 1);
      }
    }
  }
  return line_starts_;
}

std::uint32_t Source::line_number(std::uint32_t offset) const {
  const auto& starts = line_starts();
  return std::upper_bound(starts.begin(), starts.end(), offset) - starts.begin();
}

Position Source::position(std::uint32_t offset) const {
  const std::uint32_t number = line_number(offset);
  const std::uint32_t start = line_starts()[number - 1];
  return {number, utf8::width(text().substr(start, offset - start)) + 1};
}

std::string_view Source::line(std::uint32_t number) const {
  const std::string_view rest = text().substr(line_starts()[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

Span covering(Span first, Span second) {
  return {first.source, std::min(first.begin, second.begin), std::max(first.end, second.end),
          first.expansion};
}

std::string location_of(Span span) {
  const Position position = span.source->position(span.begin);
  return fmt::format("{}:{}:{}", span.source->name(), position.line, position.column);
}

}  // namespace polysetl
