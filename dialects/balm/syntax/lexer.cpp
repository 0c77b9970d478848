#include "dialects/balm/syntax/lexer.hpp"

#include "core/source/text.hpp"

namespace polysetl::balm {
namespace {

/// Curly quotes and dashes come from pasting. They are named in an error, not taken as operators.
bool can_be_sign(char32_t code) {
  constexpr char32_t kFirstPunctuation = 0x2000;
  constexpr char32_t kLastPunctuation = 0x206F;
  constexpr char32_t kMinusSign = 0x2212;
  return code > ' ' && code != U'\x7F' && code != kMinusSign &&
         (code < kFirstPunctuation || code > kLastPunctuation);
}

bool stands_alone(const Token& token) {
  return token.kind != Tok::Sign || token.text.find_first_of("()[]{},;") == 0;
}

}  // namespace

bool Lexer::accept_comment() {
  if (at_line_start() && accept("*")) {
    skip_line();
    return true;
  }
  return DeckLexer::accept_comment();
}

void Lexer::take_token() {
  if (is_letter(peek())) {
    return add(Tok::Name, upper_case(take_while(is_name_character)));
  }
  if (is_digit(peek())) {
    Value number = take_decimal(diagnostics());
    if (!take_while(is_name_character).empty()) {
      diagnostics().error(span(), "this is neither a number nor a name");
    }
    return add(Tok::Literal, {}, std::move(number));
  }
  for (const std::string_view quote : {"\"", "≠"}) {
    if (accept(quote)) {
      return add(Tok::Literal, {}, Value::string(take_quoted(quote, diagnostics())));
    }
  }
  const utf8::Character character = utf8::decode(rest());
  if (character.length == 0 || !can_be_sign(character.code)) {
    return reject_character(diagnostics());
  }
  skip(character.length);
  add(Tok::Sign, span().text());
}

std::string signs_ahead(const TokenStream& tokens, std::size_t most) {
  std::string text = tokens.peek().text;
  for (std::size_t index = 1;
       index < most && !stands_alone(tokens.peek()) && !stands_alone(tokens.peek(index)) &&
       tokens.peek(index).span.begin == tokens.peek(index - 1).span.end;
       ++index) {
    text += tokens.peek(index).text;
  }
  return text;
}

}  // namespace polysetl::balm
