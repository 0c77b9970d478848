#include "dialects/setlb/syntax/glyphs.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace polysetl::setlb {
namespace {

using cdc::Notation;

constexpr unsigned bit_of(Notation notation) {
  return 1U << static_cast<unsigned>(notation);
}

constexpr unsigned kCard = bit_of(Notation::Card);
constexpr unsigned kAscii = bit_of(Notation::CdcAscii);
constexpr unsigned kPublication = bit_of(Notation::Publication);

/// The order counts twice. A glyph that does not belong to the deck's notation has the first
/// meaning listed for it, and a notation's usual glyph for a meaning is the first that it has.
constexpr auto kGlyphs = std::to_array<GlyphEntry>({
    {"{", "{", kPublication},
    {"}", "}", kPublication},
    {"@", "{", kAscii},
    {"\\", "}", kAscii},
    {"≤", "<=", kPublication},
    {"≥", ">=", kPublication},
    {"≤", "{", kCard},
    {"≥", "}", kCard},
    {"→", "IN", kCard},
    {"_", "IN", kAscii},
    {"∈", "IN", kPublication},
    {"'", kQuote, kPublication},
    {"\"", kQuote, kAscii | kPublication},
    {"≠", kQuote, kCard},
    {"↑", "|", kCard},
    {"'", "|", kAscii},
    {"|", "|", kPublication},
    {"↓", "NELT", kCard},
    {"?", "NELT", kAscii},
    {"#", "NELT", kPublication},
    {"∨", "FORALL", kCard},
    {"!", "FORALL", kAscii},
    {"∀", "FORALL", kPublication},
    {"≡", "EXISTS", kCard},
    {"#", "EXISTS", kAscii},
    {"∃", "EXISTS", kPublication},
    {"∧", "AND", kCard | kPublication},
    {"&", "AND", kAscii | kPublication},
    {"¬", "NOT", kCard | kPublication},
    {"^", "NOT", kAscii},
    // The Greek letter, and the ohm sign that PDFs often have for it.
    {"\u03A9", "OM", kPublication},
    {"\u2126", "OM", kPublication},
});

struct MeaningName {
  std::string_view name;
  std::string_view meaning;
};

constexpr auto kMeaningNames = std::to_array<MeaningName>({
    {"open set", "{"},
    {"close set", "}"},
    {"member of", "IN"},
    {"such that", "|"},
    {"size", "NELT"},
    {"forall", "FORALL"},
    {"exists", "EXISTS"},
    {"and", "AND"},
    {"not", "NOT"},
    {"quote", kQuote},
    {"at most", "<="},
    {"at least", ">="},
    {"omega", "OM"},
});

const GlyphEntry* usual_glyph(std::string_view meaning, Notation notation) {
  const auto* found = std::ranges::find_if(kGlyphs, [&](const GlyphEntry& glyph) {
    return glyph.meaning == meaning && glyph.belongs_to(notation);
  });
  return found != kGlyphs.end() ? found : nullptr;
}

}  // namespace

bool GlyphEntry::belongs_to(Notation notation) const {
  return (notations & bit_of(notation)) != 0;
}

bool GlyphEntry::belongs_only_to(Notation notation) const {
  return notations == bit_of(notation);
}

const GlyphEntry* glyph_at(std::string_view text, Notation notation) {
  const GlyphEntry* found = nullptr;
  for (const GlyphEntry& glyph : kGlyphs) {
    if (text.starts_with(glyph.spelling) && (found == nullptr || glyph.belongs_to(notation))) {
      found = &glyph;
    }
  }
  return found;
}

bool tells_notation(std::string_view spelling) {
  unsigned notations = 0;
  for (const GlyphEntry& glyph : kGlyphs) {
    notations |= glyph.spelling == spelling ? glyph.notations : 0;
  }
  return std::has_single_bit(notations);
}

std::string_view usual_spelling(std::string_view meaning, Notation notation) {
  if (const GlyphEntry* glyph = usual_glyph(meaning, notation)) {
    return glyph->spelling;
  }
  return meaning == "OM" ? "OM." : meaning;
}

std::vector<Glyph> named_glyphs(Notation notation) {
  std::vector<Glyph> named;
  for (const auto& [name, meaning] : kMeaningNames) {
    if (const GlyphEntry* glyph = usual_glyph(meaning, notation)) {
      named.push_back({name, glyph->spelling});
    }
  }
  return named;
}

}  // namespace polysetl::setlb
