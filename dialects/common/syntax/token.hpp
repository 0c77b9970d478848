#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"
#include "core/syntax/scanner.hpp"
#include "core/syntax/token_stream.hpp"

// The tokens of SETL and SETL2. The two have lexers of their own, because they differ in comments
// and literals, but they spell their shared words and punctuation alike and feed one base parser.
namespace polysetl::common {

enum class Tok : std::uint8_t {
  End,
  Invalid,
  Name,
  Literal,
  /// A prefix or infix operator. `operator_of` says which.
  Operator,
  /// A reserved word that only one of the dialects has. Its text says which.
  Keyword,
  // The reserved words of both.
  Assert,
  Case,
  Const,
  Continue,
  Else,
  Elseif,
  EndWord,
  Exists,
  Exit,
  For,
  Forall,
  If,
  Loop,
  Null,
  Otherwise,
  Package,
  Procedure,
  Program,
  Rd,
  Return,
  Rw,
  Sel,
  Stop,
  Then,
  Until,
  Use,
  Var,
  When,
  While,
  Wr,
  // Separators.
  Semicolon,
  Comma,
  Colon,
  Assign,
  Bar,
  Arrow,
  Dot,
  Dots,
  Caret,
  LeftParen,
  RightParen,
  LeftBracket,
  RightBracket,
  LeftBrace,
  RightBrace,
};

using Token = syntax::Token<Tok>;
using Tokens = std::vector<Token>;

/// The token for a lower-case word or a symbol that both dialects have. Any other text is a name.
Token shared_token(std::string_view spelling, Span span);

/// Takes a symbol that both dialects have, or else reports what stands in its place.
Token take_shared_symbol(syntax::Scanner& scanner, Diagnostics& diagnostics);

/// The reserved words of both dialects, those that are operators included.
std::vector<std::string> shared_words();

Lexeme::Class lexeme_class_of(const Token& token);

}  // namespace polysetl::common
