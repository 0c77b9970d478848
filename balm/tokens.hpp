#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/syntax/token_stream.hpp"

// SETLB and LITTLE have their own lexers, but the same kinds of token, so that one macro processor
// can serve both. They have a namespace of their own because BALM has other tokens.
namespace polysetl::cdc::macros {

/// A word's text is in capitals. `Dotted` is a word that is marked by dots, which its text lacks.
enum class Tok : std::uint8_t { End, Invalid, Name, Dotted, Literal, Sign };

using Token = syntax::Token<Tok>;
/// A lexer's last token is the `End`.
using Tokens = std::vector<Token>;

inline bool is_sign(const Token& token, std::string_view sign) {
  return token.kind == Tok::Sign && token.text == sign;
}

}  // namespace polysetl::cdc::macros
