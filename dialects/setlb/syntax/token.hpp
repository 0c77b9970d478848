#pragma once

#include <string_view>
#include <vector>

#include "balm/notation.hpp"
#include "balm/tokens.hpp"

namespace polysetl::setlb {

using cdc::Notation;

/// A token's text is the same in every notation: a word in capitals and without its dot, or a sign
/// in ASCII. A glyph that has a word, such as that for `IN.`, becomes the dotted word.
using cdc::Tok;
using cdc::Token;
using cdc::Tokens;

inline bool is_word(const Token& token) {
  return token.kind == Tok::Name || token.kind == Tok::Dotted;
}

inline bool is_word(const Token& token, std::string_view word) {
  return is_word(token) && token.text == word;
}

inline bool is_quantifier(const Token& token) {
  return is_word(token, "FORALL") || is_word(token, "EXISTS");
}

/// A word of a statement's opener, which its ender or a QUIT or CONTINUE repeats.
struct Repetition {
  std::string word;
  Span original;
  Span repeated;
};

struct Scan {
  Tokens tokens;
  std::vector<Span> comments;
  /// The glyphs and quotes that belong to the notation, and those that only work in it.
  std::vector<Span> own_glyphs;
  std::vector<Span> borrowed_glyphs;
};

/// Reads as far as `FINISH;`.
Scan scan_deck(const Source& source, Notation notation, Diagnostics& diagnostics);

}  // namespace polysetl::setlb
