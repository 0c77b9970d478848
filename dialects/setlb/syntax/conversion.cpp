#include "dialects/setlb/syntax/conversion.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setlb/syntax/glyphs.hpp"
#include "dialects/setlb/syntax/reading.hpp"

namespace polysetl::setlb {
namespace {

/// The listing of a deck's tree, which is the same in every notation. It is empty after an error.
std::string meaning_of(const Reading& reading) {
  return reading.has_errors() ? "" : syntax::listing_of(Nodes{reading.deck});
}

std::string quoted(std::string_view text, std::string_view quote) {
  std::string result(quote);
  for (std::size_t at = 0; (at = text.find(quote)) != std::string_view::npos;) {
    result.append(text.substr(0, at + quote.size())).append(quote);
    text.remove_prefix(at + quote.size());
  }
  return result.append(text).append(quote);
}

/// Copies a deck's text, with each glyph replaced.
class Respeller {
 public:
  Respeller(const compat::StoredSource& deck, Notation from, Notation to)
      : deck_(deck), from_(from), to_(to) {
    Diagnostics already_reported;
    scan_ = scan_deck(deck.source, from, already_reported);
    scan_.tokens.pop_back();
    // A deck whose glyphs all belong to two notations may only seem to be in the one asked for.
    is_in_notation_ = from == to && std::ranges::any_of(scan_.own_glyphs, [&](Span glyph) {
                        return glyph_at(glyph.text(), from)->belongs_only_to(to);
                      });
  }

  /// In cdc-ascii an underscore is the sign for "member of", so no name can have one.
  void reject_unspellable_names(Diagnostics& diagnostics) const {
    Names reported;
    for (const Token& token : scan_.tokens) {
      if (to_ == Notation::CdcAscii && is_word(token) &&
          token.text.find('_') != std::string::npos && reported.insert(token.text).second) {
        diagnostics.error(token.span,
                          fmt::format("the name {} cannot be written in cdc-ascii, where _ means "
                                      "\"member of\"; rename it first",
                                      token.text));
      }
    }
  }

  /// With `parts_names`, a blank is put between the sign `_` and a name that follows it.
  std::string respelt_file(bool parts_names) {
    text_.clear();
    breaks_.clear();
    copied_ = 0;
    for (std::size_t index = 0; index < scan_.tokens.size(); ++index) {
      const Token& token = scan_.tokens[index];
      copy_up_to(token.span.begin);
      if (parts_names && text_.ends_with('_') && is_name_character(token.span.text()[0])) {
        text_ += ' ';
      }
      breaks_.push_back(text_.size());
      if (is_arrow(index) && !is_in_notation_) {
        replace(token.span.to(scan_.tokens[++index].span), usual_spelling("IN", to_));
      } else {
        respell(token);
      }
    }
    copy_up_to(deck_.source.text().size());
    return deck_.file_with(text_, breaks_);
  }

 private:
  /// `->` is "member of", except where it skips the last component of a tuple, as in `<A,->`.
  [[nodiscard]] bool is_arrow(std::size_t index) const {
    const Tokens& tokens = scan_.tokens;
    return index > 0 && index + 1 < tokens.size() &&
           tokens[index].span.to(tokens[index + 1].span).text() == "->" &&
           !is_sign(tokens[index - 1], ",") && !is_sign(tokens[index - 1], "<");
  }

  void respell(const Token& token) {
    const GlyphEntry* glyph = glyph_at(token.span.text(), from_);
    if (glyph == nullptr || (is_in_notation_ && glyph->belongs_to(to_))) {
      return copy_up_to(token.span.end);
    }
    const std::string_view spelling = usual_spelling(glyph->meaning, to_);
    if (glyph->meaning == kQuote) {
      return replace(token.span, quoted(token.value.as_string(), spelling));
    }
    if (is_letter(spelling[0]) && !text_.empty() && is_name_character(text_.back())) {
      text_ += ' ';
    }
    replace(token.span, spelling);
  }

  void replace(Span span, std::string_view spelling) {
    text_ += spelling;
    copied_ = span.end;
  }

  /// A card may be broken before a comment, or at any blank within one.
  void copy_up_to(std::size_t end) {
    for (const std::string_view original = deck_.source.text(); copied_ < end; ++copied_) {
      if (is_break_in_comment(copied_)) {
        breaks_.push_back(text_.size());
      }
      text_ += original[copied_];
    }
  }

  [[nodiscard]] bool is_break_in_comment(std::size_t offset) const {
    const auto comment = std::ranges::upper_bound(scan_.comments, offset, {}, &Span::end);
    return comment != scan_.comments.end() && comment->begin <= offset &&
           (comment->begin == offset || deck_.source.text()[offset - 1] == ' ');
  }

  const compat::StoredSource& deck_;
  Notation from_;
  Notation to_;
  Scan scan_;
  /// The deck is in the wanted notation already, so only glyphs from other ones are replaced.
  bool is_in_notation_ = false;
  std::string text_;
  /// The offsets in `text_` at which a new card may start.
  std::vector<std::size_t> breaks_;
  /// How much of the original `text_` stands for.
  std::size_t copied_ = 0;
};

}  // namespace

std::optional<std::string> convert_deck(const compat::StoredSource& deck,
                                        std::optional<Notation> from, Notation to,
                                        Diagnostics& diagnostics) {
  Tree tree;
  const Reading original = read_deck(deck.source, from, {}, false, tree);
  diagnostics.absorb(original.diagnostics);
  Respeller respeller(deck, original.state.notation, to);
  respeller.reject_unspellable_names(diagnostics);
  if (diagnostics.has_errors()) {
    return std::nullopt;
  }
  const auto means_the_same = [&](const std::string& file, std::optional<Notation> notation) {
    const Source respelt = compat::decode_source(deck.source.name(), file);
    Tree other;
    return meaning_of(read_deck(respelt, notation, {}, false, other)) == meaning_of(original);
  };
  // `X_S` passes for one name in a deck that has no other sign of its notation.
  std::string file;
  for (const bool parts_names : {false, true}) {
    file = respeller.respelt_file(parts_names);
    if (means_the_same(file, std::nullopt)) {
      return file;
    }
  }
  const std::string_view name = cdc::info_of(to).name;
  if (!means_the_same(file, to)) {
    diagnostics.error({}, fmt::format("{} cannot be written in {} with the same meaning and layout",
                                      deck.source.name(), name));
    return std::nullopt;
  }
  diagnostics.warning({},
                      fmt::format("the result is read as intended only with --notation {}", name));
  return file;
}

}  // namespace polysetl::setlb
