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

bool Lexer::skip_comment(Diagnostics& diagnostics) {
  if (scanner_.accept("/*")) {
    scanner_.skip_comment("*/", diagnostics);
  } else if (scanner_.at_line_start() && scanner_.accept("*")) {
    scanner_.skip_line();
  } else {
    return false;
  }
  comments_.push_back(scanner_.span());
  return true;
}

Token Lexer::take_token(Diagnostics& diagnostics) {
  if (is_letter(scanner_.peek())) {
    std::string word = upper_case(scanner_.take_while(is_name_character));
    return {Tok::Word, scanner_.span(), std::move(word)};
  }
  if (is_digit(scanner_.peek())) {
    Value number = scanner_.take_decimal(diagnostics);
    if (!scanner_.take_while(is_name_character).empty()) {
      diagnostics.error(scanner_.span(), "this is neither a number nor a name");
    }
    return {Tok::Literal, scanner_.span(), {}, std::move(number)};
  }
  for (const std::string_view quote : {"\"", "≠"}) {
    if (scanner_.accept(quote)) {
      Value text = Value::string(scanner_.take_quoted(quote, diagnostics));
      return {Tok::Literal, scanner_.span(), {}, std::move(text)};
    }
  }
  const utf8::Character character = utf8::decode(scanner_.rest());
  if (character.length == 0 || !can_be_sign(character.code)) {
    scanner_.reject_character(diagnostics);
    return {Tok::Invalid, scanner_.span()};
  }
  scanner_.skip(character.length);
  return {Tok::Sign, scanner_.span(), std::string(scanner_.span().text())};
}

std::vector<Token> Lexer::next_command(Diagnostics& diagnostics) {
  std::vector<Token> tokens;
  while (tokens.empty() || !is_sign(tokens.back(), ";")) {
    scanner_.start_token();
    if (scanner_.at_end()) {
      break;
    }
    if (!skip_comment(diagnostics)) {
      const std::size_t errors = diagnostics.error_count();
      Token& token = tokens.emplace_back(take_token(diagnostics));
      token.kind = diagnostics.error_count() > errors ? Tok::Invalid : token.kind;
    }
  }
  const Span last = tokens.empty() ? scanner_.span() : tokens.back().span;
  tokens.push_back({Tok::End, {last.source, last.end, last.end}});
  return tokens;
}

std::vector<Token> Lexer::remaining_tokens(Diagnostics& diagnostics) {
  std::vector<Token> all;
  for (std::vector<Token> command; command.size() != 1;) {
    command = next_command(diagnostics);
    all.insert(all.end(), command.begin(), command.end() - (command.size() > 1 ? 1 : 0));
  }
  return all;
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
