#include "services/lsp/editor_text.hpp"

#include <algorithm>
#include <cassert>

#include "core/source/utf8.hpp"

namespace polysetl::lsp {
namespace {

/// How many units a byte of UTF-8 accounts for. In the wider encodings, the first byte of a
/// character accounts for all of it.
std::size_t units_of(char byte, CodeUnit unit) {
  constexpr unsigned char kFirstOfFourBytes = 0xF0;
  if (unit == CodeUnit::Utf8) {
    return 1;
  }
  if (utf8::is_continuation(byte)) {
    return 0;
  }
  return unit == CodeUnit::Utf16 && static_cast<unsigned char>(byte) >= kFirstOfFourBytes ? 2 : 1;
}

}  // namespace

EditorText::EditorText(std::string text, CodeUnit unit) : bytes_(std::move(text)), unit_(unit) {
  find_lines();
}

void EditorText::find_lines() {
  line_starts_.assign(1, 0);
  // The byte after the last is the string's zero.
  for (const char* byte = bytes_.data(); byte != bytes_.data() + bytes_.size(); ++byte) {
    if (byte[0] == '\n' || (byte[0] == '\r' && byte[1] != '\n')) {
      line_starts_.push_back(byte + 1 - bytes_.data());
    }
  }
}

Extent EditorText::line(std::size_t number) const {
  if (number >= line_count() - 1) {
    return {number < line_count() ? line_starts_[number] : bytes_.size(), bytes_.size()};
  }
  const Extent whole{line_starts_[number], line_starts_[number + 1]};
  return {whole.begin, whole.end - (view(whole).ends_with("\r\n") ? 2 : 1)};
}

std::size_t EditorText::line_at(std::size_t offset) const {
  return std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin() - 1;
}

std::string_view EditorText::view(Extent extent) const {
  assert(extent.begin <= extent.end && extent.end <= bytes_.size());
  return std::string_view(bytes_).substr(extent.begin, extent.end - extent.begin);
}

std::size_t EditorText::units_in(Extent extent) const {
  std::size_t units = 0;
  for (const char byte : view(extent)) {
    units += units_of(byte, unit_);
  }
  return units;
}

std::size_t EditorText::offset_of(Point point) const {
  const Extent whole = line(point.line);
  std::size_t offset = whole.begin;
  for (std::size_t units = 0; offset < whole.end; ++offset) {
    units += units_of(bytes_[offset], unit_);
    if (units > point.character) {
      break;
    }
  }
  while (offset > whole.begin && utf8::is_continuation(bytes_[offset])) {
    --offset;
  }
  return offset;
}

Point EditorText::point_of(std::size_t offset) const {
  const std::size_t number = line_at(offset);
  return {number, units_in({line_starts_[number], offset})};
}

void EditorText::replace(const std::vector<Replacement>& replacements) {
  std::string changed;
  std::size_t copied = 0;
  for (const auto& [extent, text] : replacements) {
    changed.append(view({copied, extent.begin})).append(text);
    copied = extent.end;
  }
  changed.append(view({copied, bytes_.size()}));
  bytes_ = std::move(changed);
  find_lines();
}

}  // namespace polysetl::lsp
