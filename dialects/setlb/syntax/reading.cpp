#include "dialects/setlb/syntax/reading.hpp"

#include <algorithm>

#include "dialects/setlb/syntax/glyphs.hpp"
#include "dialects/setlb/syntax/hints.hpp"
#include "dialects/setlb/syntax/parser.hpp"

namespace polysetl::setlb {
namespace {

struct Candidate {
  Notation notation;
  Scan scan = {};
  Diagnostics diagnostics = {};

  /// An error from the lexer, such as a string that is not closed, counts against it.
  [[nodiscard]] std::ptrdiff_t score() const {
    return std::ssize(scan.own_glyphs) - static_cast<std::ptrdiff_t>(diagnostics.error_count());
  }

  /// Whether neither has a glyph and they have the same tokens, so that they would parse alike.
  [[nodiscard]] bool is_as_plain_as(const Candidate& other) const {
    const auto has_glyphs = [](const Scan& found) {
      return !found.own_glyphs.empty() || !found.borrowed_glyphs.empty();
    };
    return !has_glyphs(scan) && !has_glyphs(other.scan) &&
           std::ranges::equal(scan.tokens, other.scan.tokens, {}, &Token::text, &Token::text);
  }

  /// How many of its glyphs no other notation has at all.
  [[nodiscard]] std::ptrdiff_t count_telling_glyphs() const {
    return std::ranges::count_if(scan.own_glyphs,
                                 [](Span glyph) { return tells_notation(glyph.text()); });
  }
};

/// Once macros have been expanded, two stars can only be the sign for a power.
Tokens with_powers(Tokens tokens) {
  Tokens joined;
  for (Token& token : tokens) {
    if (is_sign(token, "*") && !joined.empty() && is_sign(joined.back(), "*")) {
      joined.back() = {Tok::Sign, covering(joined.back().span, token.span), "**"};
    } else {
      joined.push_back(std::move(token));
    }
  }
  return joined;
}

Reading parse_candidate(const Candidate& candidate, const ReadingState& before, bool is_interactive,
                        Tree& tree) {
  Reading reading{.state = before, .diagnostics = candidate.diagnostics};
  reading.state.notation = candidate.notation;
  Diagnostics& diagnostics = reading.diagnostics;
  Tokens tokens = with_powers(expand_macros(candidate.scan.tokens, reading.state.macros, {},
                                            diagnostics, &reading.state.macro_log));
  reading.state.vocabulary.learn(tokens);
  Parser parser(std::move(tokens), reading.state.vocabulary, is_interactive, tree, diagnostics);
  reading.deck = parser.parse_deck();
  std::ranges::copy(parser.repetitions(), std::back_inserter(reading.state.repetitions));
  std::ranges::copy(candidate.scan.comments, std::back_inserter(reading.state.comments));
  reading.ran_out = parser.ran_out();
  return reading;
}

/// When a deck parses in no notation, we show the errors of the reading that has the least doubt.
/// A deck is not taken for cdc-ascii on its quotes alone, though each of them is a glyph there.
auto doubt_about(const Candidate& candidate, Reading& reading, Notation usual) {
  const std::ptrdiff_t telling = candidate.count_telling_glyphs();
  const bool is_unusual = candidate.notation != usual;
  std::int64_t sound_length = INT64_MAX;
  reading.diagnostics.amend([&](const Diagnostic& found) {
    if (found.severity == Severity::Error) {
      sound_length = std::min<std::int64_t>(sound_length, found.span.begin);
    }
  });
  const bool is_far_fetched =
      is_unusual && telling == 0 &&
      (candidate.notation == Notation::CdcAscii || !candidate.scan.borrowed_glyphs.empty());
  return std::tuple(is_far_fetched, -sound_length, reading.diagnostics.error_count(), -telling,
                    is_unusual);
}

/// The choice of a notation was close, so say so if the deck has glyphs of another.
Reading with_mixing_warning(Reading reading, const Scan& scan) {
  if (!scan.borrowed_glyphs.empty()) {
    reading.diagnostics.add(
        {Severity::Warning, scan.borrowed_glyphs[0],
         fmt::format("the deck mixes notations, and is read as {}; --notation chooses another",
                     cdc::info_of(reading.state.notation).name)});
  }
  return reading;
}

}  // namespace

/// Some glyphs mean different things in different notations, so counting them is not enough. Of the
/// notations in which the deck parses, the one with most glyphs wins.
Reading read_deck(const Source& source, std::optional<Notation> notation,
                  const ReadingState& before, bool is_interactive, Tree& tree,
                  std::size_t most_kept) {
  std::vector<Candidate> candidates = {{notation.value_or(before.notation)}};
  for (const Notation other : {Notation::Publication, Notation::Card, Notation::CdcAscii}) {
    if (!notation && other != before.notation) {
      candidates.push_back({other});
    }
  }
  for (Candidate& candidate : candidates) {
    candidate.diagnostics = Diagnostics(most_kept);
    candidate.scan = scan_deck(source, candidate.notation, candidate.diagnostics);
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  Reading best = parse_candidate(candidates[0], before, is_interactive, tree);
  const Candidate* chosen = candidates.data();
  auto least_doubt = doubt_about(candidates[0], best, before.notation);
  for (const Candidate& candidate : std::span(candidates).subspan(1)) {
    const bool is_rival =
        candidate.score() == candidates[0].score() && !candidates[0].scan.borrowed_glyphs.empty();
    if ((best.ran_out && is_interactive) || (!best.has_errors() && !is_rival)) {
      break;
    }
    if (candidate.is_as_plain_as(candidates[0])) {
      continue;
    }
    Reading other = parse_candidate(candidate, before, is_interactive, tree);
    if (!other.has_errors()) {
      return best.has_errors() ? with_mixing_warning(std::move(other), candidate.scan)
                               : with_mixing_warning(std::move(best), candidates[0].scan);
    }
    const auto doubt = doubt_about(candidate, other, before.notation);
    if (best.has_errors() && doubt < least_doubt) {
      least_doubt = doubt;
      best = std::move(other);
      chosen = &candidate;
    }
  }
  add_syntax_hints(chosen->scan, chosen->notation, best.diagnostics);
  return best;
}

}  // namespace polysetl::setlb
