#pragma once

#include <cstdint>
#include <vector>

#include "core/syntax/token_stream.hpp"

namespace polysetl::setl2 {

enum class Tok : std::uint8_t {
  End,
  Invalid,
  Name,
  Literal,
  /// Any operator of the table in operators.cpp. Its text says which.
  Operator,
  // Reserved words. `class`, `inherit`, `native` and `process` came late to the language, so older
  // programs may use them as names, and the parser knows them by their place.
  Assert,
  Body,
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
  Lambda,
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
  Self,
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

/// Words are given in lower case. The spans of comments are added to `comments`, if it is given.
std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            std::vector<Span>* comments = nullptr);

}  // namespace polysetl::setl2
