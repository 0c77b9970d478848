#include "core/source/encodings.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/source/utf8.hpp"

namespace polysetl {
namespace {

using namespace std::string_view_literals;
using Form = TextEncoding::Form;

constexpr char32_t kReplacement = 0xFFFD;

struct UnicodeForm {
  Form form;
  std::string_view mark;
  std::size_t unit_bytes;
  bool is_big_endian;
};

/// The mark of little-endian UTF-32 starts with that of UTF-16, so it must be tried first.
constexpr auto kUnicodeForms = std::to_array<UnicodeForm>({
    {Form::Utf32Little, "\xFF\xFE\0\0"sv, 4, false},
    {Form::Utf32Big, "\0\0\xFE\xFF"sv, 4, true},
    {Form::Utf16Little, "\xFF\xFE"sv, 2, false},
    {Form::Utf16Big, "\xFE\xFF"sv, 2, true},
    {Form::Utf8, "\xEF\xBB\xBF"sv, 1, false},
});

char32_t unit_at(std::string_view bytes, std::size_t offset, const UnicodeForm& form) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < form.unit_bytes; ++index) {
    const std::size_t from = form.is_big_endian ? index : form.unit_bytes - 1 - index;
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + from]);
  }
  return unit;
}

/// Without a mark, a wide form shows itself by a start that is nearly all ASCII in that form.
bool looks_wide(std::string_view bytes, const UnicodeForm& form) {
  constexpr std::size_t kSampleUnits = 64;
  const std::size_t units = std::min(bytes.size() / form.unit_bytes, kSampleUnits);
  std::size_t plain = 0;
  for (std::size_t index = 0; index < units; ++index) {
    const char32_t unit = unit_at(bytes, index * form.unit_bytes, form);
    plain += unit > 0 && unit < 0x80 ? 1 : 0;
  }
  return form.unit_bytes > 1 && units > 1 && plain * 3 > units * 2;
}

/// Whether the first bytes of an input are too few to show its encoding. A line feed among them
/// means that a reader may be waiting, so then they have to do.
bool is_too_short_to_tell(std::string_view start) {
  constexpr std::size_t kEnough = 8;
  const bool may_become_mark = std::ranges::any_of(kUnicodeForms, [&](const UnicodeForm& form) {
    return start.size() < form.mark.size() && form.mark.starts_with(start);
  });
  return may_become_mark || (start.size() < kEnough && start.find('\0') != std::string_view::npos &&
                             start.find('\n') == std::string_view::npos);
}

/// Takes whole characters from the front of `bytes`, and appends them to `text`.
void decode_wide(std::string_view& bytes, const UnicodeForm& form, std::string& text) {
  const auto is_high = [](char32_t unit) { return (unit & ~0x3FFU) == 0xD800; };
  const auto is_low = [](char32_t unit) { return (unit & ~0x3FFU) == 0xDC00; };
  while (bytes.size() >= form.unit_bytes) {
    char32_t code = unit_at(bytes, 0, form);
    if (form.unit_bytes == 2 && is_high(code)) {
      if (bytes.size() < 4) {
        return;
      }
      if (const char32_t low = unit_at(bytes, 2, form); is_low(low)) {
        code = 0x10000 + ((code & 0x3FFU) << 10U | (low & 0x3FFU));
        bytes.remove_prefix(2);
      }
    }
    bytes.remove_prefix(form.unit_bytes);
    utf8::append(text, code > 0x10FFFF || is_high(code) || is_low(code) ? kReplacement : code);
  }
}

std::string decode_bytes(std::string_view bytes, const CodePage& code_page) {
  std::string text;
  for (const unsigned char byte : bytes) {
    utf8::append(text, code_page[byte]);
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

}  // namespace

bool TextEncoding::is_wide() const {
  const auto* found = std::ranges::find(kUnicodeForms, form, &UnicodeForm::form);
  return found != kUnicodeForms.end() && found->unit_bytes > 1;
}

const CodePage& windows_1252() {
  // It differs from Latin-1 in bytes 0x80 to 0x9F. The five of those that it leaves out stand for
  // themselves, which `iconv` will not do, so that every byte comes back from a round trip.
  static constexpr CodePage kCodePage = [] {
    constexpr std::array<char32_t, 32> kExtras = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    CodePage page{};
    std::iota(page.begin(), page.end(), 0);
    std::ranges::copy(kExtras, page.begin() + 0x80);
    return page;
  }();
  return kCodePage;
}

void Transcoder::settle_encoding() {
  is_settled_ = true;
  for (const UnicodeForm& form : kUnicodeForms) {
    if (pending_.starts_with(form.mark)) {
      pending_.erase(0, form.mark.size());
      encoding_ = {form.form};
      return;
    }
  }
  for (const UnicodeForm& form : kUnicodeForms) {
    if (encoding_.form == Form::Unknown && looks_wide(pending_, form)) {
      encoding_.form = form.form;
    }
  }
}

std::string Transcoder::take_pending(bool is_last) {
  if (!is_settled_) {
    if (!is_last && is_too_short_to_tell(pending_)) {
      return {};
    }
    settle_encoding();
  }
  if (!encoding_.is_wide()) {
    std::string bytes = std::exchange(pending_, {});
    return encoding_.code_page ? decode_bytes(bytes, *encoding_.code_page) : std::move(bytes);
  }
  std::string text;
  std::string_view rest = pending_;
  decode_wide(rest, *std::ranges::find(kUnicodeForms, encoding_.form, &UnicodeForm::form), text);
  // DOS ends a file with a Ctrl-Z of one byte, and a tape with zeros, whatever the encoding.
  if (is_last && !rest.empty()) {
    const bool is_filler = rest.find_first_not_of("\0\x1A"sv) == std::string_view::npos;
    utf8::append(text, is_filler ? U'\x1A' : kReplacement);
    rest = {};
  }
  pending_.erase(0, pending_.size() - rest.size());
  return text;
}

std::string Transcoder::convert(std::string_view bytes) {
  pending_ += bytes;
  return take_pending(false);
}

std::string Transcoder::finish() {
  return take_pending(true);
}

Form Transcoder::resulting_form() const {
  return encoding_.is_wide() || encoding_.code_page ? Form::Utf8 : encoding_.form;
}

DecodedText decode_narrow(std::string_view bytes, Form form) {
  if (form != Form::Windows1252) {
    if (utf8::is_valid(bytes)) {
      return {std::string(bytes), Encoding::Unicode};
    }
    if (form == Form::Utf8 || is_damaged_utf8(bytes)) {
      return {utf8::repair(bytes), Encoding::Unicode};
    }
  }
  return {decode_bytes(bytes, windows_1252()), Encoding::SingleByte};
}

DecodedText decode_text(std::string_view bytes, const TextEncoding& chosen) {
  Transcoder transcoder(chosen);
  std::string text = transcoder.convert(bytes);
  text += transcoder.finish();
  return decode_narrow(text, transcoder.resulting_form());
}

}  // namespace polysetl
