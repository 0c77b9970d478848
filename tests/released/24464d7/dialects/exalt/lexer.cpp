#include "dialects/exalt/lexer.hpp"

#include "core/source/text.hpp"
#include "core/syntax/scanner.hpp"

namespace polysetl::exalt {
namespace {

Token take_token(syntax::Scanner& scanner, Diagnostics& diagnostics) {
  Token token{Tok::Literal, {}};
  if (scanner.accept("\n")) {
    token.kind = Tok::LineEnd;
  } else if (is_digit(scanner.peek())) {
    token.value = scanner.take_decimal(diagnostics);
  } else if (scanner.accept("'")) {
    token.value = Value::string(scanner.take_quoted("'", diagnostics));
  } else if (is_name_character(scanner.peek())) {
    token = {Tok::Name, {}, upper_case(scanner.take_while(is_name_character))};
  } else if (std::string_view("+-*/()[],=").find(scanner.peek()) != std::string_view::npos) {
    token = {Tok::Sign, {}, std::string(1, scanner.advance())};
  } else {
    scanner.reject_character(diagnostics);
    token.kind = Tok::Invalid;
  }
  token.span = scanner.span();
  return token;
}

}  // namespace

std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            std::vector<Span>& comments) {
  syntax::Scanner scanner(source);
  std::vector<Token> tokens;
  for (scanner.start_token(false); !scanner.at_end(); scanner.start_token(false)) {
    if ((tokens.empty() || tokens.back().kind == Tok::LineEnd) && scanner.accept("*")) {
      scanner.skip_line();
      comments.push_back(scanner.span());
    } else {
      tokens.push_back(take_token(scanner, diagnostics));
    }
  }
  tokens.push_back({Tok::End, scanner.span()});
  return tokens;
}

}  // namespace polysetl::exalt
