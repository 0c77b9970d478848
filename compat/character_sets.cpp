#include "compat/character_sets.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "core/source/utf8.hpp"

namespace polysetl::compat {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

/// Bytes 0x80 to 0x9F. The five that Windows-1252 leaves out stand for themselves, which `iconv`
/// will not do, so that every byte comes back from a round trip.
constexpr std::array<char32_t, 32> kWindowsExtras = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

struct WideForm {
  std::size_t unit_bytes;
  bool is_big_endian;
};

char32_t unit_at(std::string_view bytes, std::size_t offset, WideForm form) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < form.unit_bytes; ++index) {
    const std::size_t from = form.is_big_endian ? index : form.unit_bytes - 1 - index;
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + from]);
  }
  return unit;
}

/// By the byte-order mark, or else by a start that is nearly all ASCII in that form.
std::optional<WideForm> wide_form_of(std::string_view bytes) {
  constexpr std::size_t kSampleUnits = 64;
  for (const WideForm form :
       {WideForm{4, false}, WideForm{4, true}, WideForm{2, false}, WideForm{2, true}}) {
    const std::size_t units = std::min(bytes.size() / form.unit_bytes, kSampleUnits);
    std::size_t plain = 0;
    for (std::size_t index = 0; index < units; ++index) {
      const char32_t unit = unit_at(bytes, index * form.unit_bytes, form);
      plain += unit > 0 && unit < 0x80 ? 1 : 0;
    }
    if (units > 0 && (unit_at(bytes, 0, form) == 0xFEFF || (units > 1 && plain * 3 > units * 2))) {
      return form;
    }
  }
  return std::nullopt;
}

std::string decode_wide(std::string_view bytes, WideForm form) {
  const auto is_surrogate = [](char32_t unit, char32_t first) { return (unit & ~0x3FFU) == first; };
  std::string text;
  for (std::size_t offset = 0; offset + form.unit_bytes <= bytes.size();
       offset += form.unit_bytes) {
    char32_t code = unit_at(bytes, offset, form);
    if (form.unit_bytes == 2 && is_surrogate(code, 0xD800) && offset + 4 <= bytes.size() &&
        is_surrogate(unit_at(bytes, offset + 2, form), 0xDC00)) {
      offset += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit_at(bytes, offset, form) & 0x3FFU));
    }
    const bool is_valid =
        code <= 0x10FFFF && !is_surrogate(code, 0xD800) && !is_surrogate(code, 0xDC00);
    utf8::append(text, is_valid ? code : kReplacement);
  }
  return text;
}

/// Glyphs such as SETLB's take three bytes, which text in a single-byte code hardly ever imitates.
bool is_damaged_utf8(std::string_view bytes) {
  std::ptrdiff_t glyphs_over_strays = 0;
  while (!bytes.empty()) {
    const std::uint32_t length = utf8::decode(bytes).length;
    glyphs_over_strays += length >= 3 ? 1 : length == 0 ? -1 : 0;
    bytes.remove_prefix(std::max(length, 1U));
  }
  return glyphs_over_strays >= 0;
}

std::string_view without_mark(std::string_view text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  return text.substr(text.starts_with(kMark) ? kMark.size() : 0);
}

}  // namespace

DecodedText decode_text(std::string_view bytes) {
  if (const std::optional<WideForm> form = wide_form_of(bytes)) {
    return {std::string(without_mark(decode_wide(bytes, *form))), Encoding::Unicode};
  }
  bytes = without_mark(bytes);
  if (utf8::is_valid(bytes)) {
    return {std::string(bytes), Encoding::Unicode};
  }
  if (is_damaged_utf8(bytes)) {
    return {utf8::repair(bytes), Encoding::Unicode};
  }
  std::string text;
  for (const unsigned char byte : bytes) {
    utf8::append(text, byte >= 0x80 && byte < 0xA0 ? kWindowsExtras[byte - 0x80] : byte);
  }
  return {std::move(text), Encoding::SingleByte};
}

std::string encode_single_byte(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const auto [code, length] = utf8::decode(text);
    const auto* extra = std::ranges::find(kWindowsExtras, code);
    bytes += static_cast<char>(
        extra != kWindowsExtras.end() ? 0x80 + (extra - kWindowsExtras.begin()) : code);
    text.remove_prefix(std::max(length, 1U));
  }
  return bytes;
}

}  // namespace polysetl::compat
