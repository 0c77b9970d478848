#include "core/vm/text_filter.hpp"

#include <utility>

namespace polysetl {
namespace {

constexpr char kControlZ = '\x1A';
/// No file is padded with more than this, so a longer run is data, and need not fill the memory.
constexpr std::size_t kLongestPadding = std::size_t{1} << 20;

}  // namespace

void TextFilter::clean(std::string_view converted, std::string& text) {
  for (char byte : converted) {
    if (std::exchange(follows_return_, byte == '\r') && byte == '\n') {
      continue;
    }
    byte = byte == '\r' ? '\n' : byte;
    if (!held_.empty()) {
      const bool is_padding = byte == kControlZ || byte == '\0' || byte == '\n' || byte == ' ';
      if (!is_padding || held_.size() >= kLongestPadding) {
        release(text);
      }
    }
    (held_.empty() && byte != kControlZ ? text : held_) += byte;
  }
}

void TextFilter::accept(std::string_view bytes, std::string& text) {
  clean(transcoder_.convert(bytes), text);
}

void TextFilter::finish(std::string& text) {
  clean(transcoder_.finish(), text);
  held_.clear();
}

void TextFilter::release(std::string& text) {
  text += std::exchange(held_, {});
}

}  // namespace polysetl
