#include "core/syntax/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "core/value/number.hpp"

namespace polysetl::syntax {
namespace {

/// What word processors and PDF files put in place of the characters that were typed.
struct Impostor {
  char32_t code;
  std::string_view name;
  std::string_view typed;
};

constexpr std::array<Impostor, 19> kImpostors = {{
    {0x00AD, "a soft hyphen", "-"},         {0x00B4, "an acute accent", "'"},
    {0x00D7, "a multiplication sign", "*"}, {0x2010, "a typeset hyphen", "-"},
    {0x2011, "a non-breaking hyphen", "-"}, {0x2013, "an en dash", "- or --"},
    {0x2014, "an em dash", "-- or -"},      {0x2018, "a curly single quote", "'"},
    {0x2019, "a curly single quote", "'"},  {0x201C, "a curly double quote", "\""},
    {0x201D, "a curly double quote", "\""}, {0x201E, "a low double quote", "\""},
    {0x2026, "an ellipsis", ".."},          {0x2212, "a minus sign", "-"},
    {0x2217, "an asterisk operator", "*"},  {0x2223, "a divides sign", "|"},
    {0xFB00, "a ligature", "ff"},           {0xFB01, "a ligature", "fi"},
    {0xFB02, "a ligature", "fl"},
}};

bool is_wide_blank(char32_t code) {
  return code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000 ||
         code == 0xFEFF;
}

bool is_curly_quote(char32_t code) {
  return code >= 0x2018 && code <= 0x201E;
}

}  // namespace

void Scanner::start_token(bool skips_line_ends) {
  while (true) {
    take_while([&](char c) { return is_blank(c) && (skips_line_ends || c != '\n'); });
    if (static_cast<unsigned char>(peek()) < 0x80 || !is_wide_blank(utf8::decode(rest()).code)) {
      break;
    }
    skip(utf8::decode(rest()).length);
  }
  token_start_ = offset_;
}

void Scanner::skip_comment(std::string_view close, Diagnostics& diagnostics) {
  const std::size_t length = rest().find(close);
  if (length == std::string_view::npos) {
    diagnostics.error(span(), fmt::format("this comment is never closed by '{}'", close));
  }
  skip(length == std::string_view::npos ? rest().size() : length + close.size());
}

std::string Scanner::take_quoted(std::string_view quote, Diagnostics& diagnostics) {
  std::string text;
  while (!at_end() && peek() != '\n') {
    if (!accept(quote)) {
      text += advance();
    } else if (accept(quote)) {
      text += quote;
    } else {
      return text;
    }
  }
  diagnostics.error(span(), fmt::format("this string has no closing {} on its line", quote));
  return text;
}

Value Scanner::take_decimal(Diagnostics& diagnostics, BarePoint bare_point) {
  take_while(is_digit);
  const std::uint32_t digits_end = offset_;
  if (peek() == '.' &&
      (is_digit(peek(1)) || (bare_point == BarePoint::MakesReal && peek(1) != '.'))) {
    advance();
    take_while(is_digit);
  }
  const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
  if ((peek() == 'E' || peek() == 'e') && is_digit(peek(1 + sign))) {
    skip(1 + sign);
    take_while(is_digit);
  }
  if (offset_ == digits_end) {
    return *integers::parse(span().text());
  }
  const std::optional<double> number = parse_real(span().text());
  if (!number) {
    diagnostics.error(span(), "this number is too large for a real");
  }
  return Value::real(number.value_or(0));
}

void Scanner::reject_character(Diagnostics& diagnostics) {
  const auto [code, length] = utf8::decode(rest());
  skip(std::max(length, 1U));
  const auto number = static_cast<std::uint32_t>(code);
  const auto* impostor = std::ranges::find(kImpostors, code, &Impostor::code);
  if (impostor != kImpostors.end()) {
    diagnostics.error(span(), fmt::format("{} (U+{:04X}) is {}; type {} in its place",
                                          span().text(), number, impostor->name, impostor->typed));
  } else if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
    diagnostics.error(span(), fmt::format("unexpected control character U+{:04X}", number));
  } else {
    const std::string detail = code < 0x80 ? "" : fmt::format(" (U+{:04X})", number);
    diagnostics.error(span(), fmt::format("unexpected character '{}'{}", span().text(), detail));
  }
  if (is_curly_quote(code)) {
    // What follows was meant as a string, and would only give more errors.
    skip_line();
  }
}

}  // namespace polysetl::syntax
