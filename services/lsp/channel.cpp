#include "services/lsp/channel.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"

namespace polysetl::lsp {
namespace {

/// There is room for the largest source, with its escapes.
constexpr std::size_t kLargestMessage = 2 * compat::kLargestSource;

/// The length that a line of a header gives, or zero if it is no usable length. The field is sought
/// anywhere in the line, because the rest of a damaged message may come before it.
std::optional<std::size_t> length_in(std::string_view line) {
  constexpr std::string_view kField = "content-length:";
  const std::size_t field = lower_case(line).rfind(kField);
  if (field == std::string::npos) {
    return std::nullopt;
  }
  const std::string_view digits = trim(line.substr(field + kField.size()));
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), length);
  return error == std::errc() && end == digits.data() + digits.size() && length <= kLargestMessage
             ? length
             : 0;
}

}  // namespace

std::string framed(std::string_view body) {
  return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
}

std::optional<std::string> FrameReader::next() {
  while (place_ != Place::InBody) {
    const std::size_t end = unread_.find('\n');
    if (end == std::string::npos) {
      // Of a line that is far too long for a header, only the end is kept.
      constexpr std::size_t kLongestField = 1024;
      unread_.erase(0, unread_.size() - std::min(unread_.size(), kLongestField));
      return std::nullopt;
    }
    if (const std::string_view line = trim(std::string_view(unread_).substr(0, end));
        !line.empty()) {
      place_ = Place::InHeader;
      length_ = length_in(line).value_or(length_);
    } else if (place_ == Place::InHeader) {
      place_ = Place::InBody;
    }
    unread_.erase(0, end + 1);
  }
  if (unread_.size() < length_) {
    return std::nullopt;
  }
  std::string body = unread_.substr(0, length_);
  unread_.erase(0, std::exchange(length_, 0));
  place_ = Place::BeforeHeader;
  return body;
}

}  // namespace polysetl::lsp
