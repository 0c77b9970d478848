#pragma once

#include <string_view>
#include <vector>

#include "balm/notation.hpp"
#include "core/dialect.hpp"

// The signs in which SETLB's three notations differ. One table serves the lexer, which reads them,
// `convert`, which respells them, and editors, which offer them by name.
namespace polysetl::setlb {

/// The meaning of a glyph that opens and closes a string.
constexpr std::string_view kQuote = "quote";

struct GlyphEntry {
  std::string_view spelling;
  /// The text of the token that it becomes, or `kQuote`.
  std::string_view meaning;
  /// A bit for each notation that it belongs to.
  unsigned notations;

  [[nodiscard]] bool belongs_to(cdc::Notation notation) const;
  [[nodiscard]] bool belongs_only_to(cdc::Notation notation) const;
};

/// The glyph that `text` starts with, as a deck in `notation` means it; or null.
const GlyphEntry* glyph_at(std::string_view text, cdc::Notation notation);

/// Whether just one notation has this glyph, in any meaning.
bool tells_notation(std::string_view spelling);

/// The usual way to write a glyph's meaning in `notation`, which may be a word or a plain sign.
std::string_view usual_spelling(std::string_view meaning, cdc::Notation notation);

std::vector<Glyph> named_glyphs(cdc::Notation notation);

}  // namespace polysetl::setlb
