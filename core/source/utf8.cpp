#include "core/source/utf8.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace polysetl::utf8 {
namespace {

constexpr std::uint32_t kTabStop = 8;
/// By length: a smaller code in that many bytes is an overlong form.
constexpr std::array<char32_t, 5> kSmallestCode = {0, 0, 0x80, 0x800, 0x10000};

std::uint32_t column_after(std::uint32_t column, char byte) {
  if (byte == '\t') {
    return (column / kTabStop + 1) * kTabStop;
  }
  return is_continuation(byte) ? column : column + 1;
}

}  // namespace

Character decode(std::string_view text) {
  if (text.empty()) {
    return {};
  }
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::uint32_t>(std::countl_one(lead));
  if (length == 0) {
    return {lead, 1};
  }
  if (length == 1 || length > 4 || length > text.size()) {
    return {};
  }
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) {
      return {};
    }
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallestCode[length] || code > 0x10FFFF || is_surrogate) {
    return {};
  }
  return {code, length};
}

void append(std::string& text, char32_t code) {
  if (code < kSmallestCode[2]) {
    text += static_cast<char>(code);
    return;
  }
  unsigned length = 2;
  while (length < 4 && code >= kSmallestCode[length + 1]) {
    ++length;
  }
  text += static_cast<char>(0xFF00U >> length | code >> 6 * (length - 1));
  for (unsigned rest = length - 1; rest > 0; --rest) {
    text += static_cast<char>(0x80U | (code >> 6 * (rest - 1) & 0x3FU));
  }
}

bool is_valid(std::string_view text) {
  while (!text.empty()) {
    const std::uint32_t length =
        static_cast<unsigned char>(text[0]) < 0x80 ? 1 : decode(text).length;
    if (length == 0) {
      return false;
    }
    text.remove_prefix(length);
  }
  return true;
}

std::uint32_t width(std::string_view text) {
  return std::accumulate(text.begin(), text.end(), std::uint32_t{0}, column_after);
}

std::string_view prefix(std::string_view text, std::size_t count) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (!is_continuation(text[offset]) && count-- == 0) {
      return text.substr(0, offset);
    }
  }
  return text;
}

std::string expand_tabs(std::string_view line) {
  std::string expanded;
  std::uint32_t column = 0;
  for (const char byte : line) {
    const std::uint32_t next = column_after(column, byte);
    if (byte == '\t') {
      expanded.append(next - column, ' ');
    } else {
      expanded += byte;
    }
    column = next;
  }
  return expanded;
}

std::string repair(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const Character character = decode(bytes);
    append(text, character.length > 0 ? character.code : static_cast<unsigned char>(bytes[0]));
    bytes.remove_prefix(std::max(character.length, 1U));
  }
  return text;
}

}  // namespace polysetl::utf8
