#include "dialects/little/syntax/lexer.hpp"

#include <algorithm>

#include "balm/storage/word.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"

namespace polysetl::little {

bool Lexer::accept_comment() {
  // In `/L/**`, a label ends a macro's text, and no comment starts.
  const Tokens& before = tokens();
  const bool ends_label =
      rest().starts_with("/**") && before.size() >= 2 && before.back().kind == Tok::Name &&
      before.back().span.end == span().begin && is_sign(before[before.size() - 2], "/");
  return !ends_label && DeckLexer::accept_comment();
}

void Lexer::take_token() {
  if (is_letter(peek())) {
    const std::string_view name = take_while(is_name_character);
    add(Tok::Name, author_ == Author::Deck ? upper_case(name) : std::string(name));
  } else if (is_digit(peek())) {
    take_number();
  } else if (peek() == '.' && is_letter(peek(1))) {
    take_dotted_word();
  } else if (std::string_view("+-*/(),;=").find(peek()) != std::string_view::npos) {
    add(Tok::Sign, std::string(1, advance()));
  } else if (!accept_string("'") && !accept_string("≠") && !accept_ellipsis()) {
    reject_character(diagnostics());
  }
}

bool Lexer::accept_string(std::string_view quote) {
  if (!accept(quote)) {
    return false;
  }
  const std::string text = take_quoted(quote, diagnostics());
  add(Tok::Literal, span().text(), Value::string(text));
  return true;
}

void Lexer::take_dotted_word() {
  advance();
  const std::string word = upper_case(take_while(is_letter));
  if (!accept(".")) {
    diagnostics().error(span(),
                        fmt::format("an operator needs a dot at each end, as in .{}.", word));
  }
  add(Tok::Dotted, word);
}

void Lexer::take_number() {
  const std::string text = upper_case(take_while(is_name_character));
  const int base = text.ends_with('B') ? 8 : 10;
  const std::string_view digits = std::string_view(text).substr(0, text.size() - (base == 8));
  const bool is_number = std::ranges::all_of(digits, [&](char c) { return digit_value(c) < base; });
  const Value number = is_number ? *integers::parse(digits, base) : Value::small(0);
  if (!is_number) {
    diagnostics().error(span(),
                        fmt::format("'{}' is not {} number", text, base == 8 ? "an octal" : "a"));
  } else if (!number.is_small() || std::cmp_greater(number.as_small(), cdc::kWordMask)) {
    diagnostics().error(span(), "this number does not fit in a word of 60 bits");
  }
  add(Tok::Literal, text, number);
}

std::string spelling_of(const Token& token) {
  return token.kind == Tok::Dotted ? '.' + token.text + '.' : token.text;
}

}  // namespace polysetl::little
