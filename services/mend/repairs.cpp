#include "services/mend/repairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "core/source/text.hpp"
#include "services/mend/confusions.hpp"

namespace polysetl::mend {
namespace {

/// A shorter word is one slip away from too many others to be judged without the grammar.
constexpr std::size_t kTellingLength = 4;

constexpr auto kTwoPartSigns = std::to_array<std::string_view>(
    {":=", "<=", ">=", "/=", "..", "**", "//", "->", "+*", "/*", "*/"});

/// The piece that may be the second half of the word at `index`, after blanks or after a hyphen
/// that ends a line.
std::optional<std::size_t> second_half(const Layout& layout, std::size_t index) {
  if (layout.is_word(index + 1)) {
    return index + 1;
  }
  const bool is_hyphenated = layout.spelling(index + 1) == "-" && layout.gap_after(index).empty() &&
                             layout.gap_after(index + 1).find('\n') != std::string_view::npos;
  return is_hyphenated && layout.is_word(index + 2) ? std::optional(index + 2) : std::nullopt;
}

/// Joins the word at `index` to the next, if together they make a known word.
std::optional<Repair> joined_word(const Layout& layout, const Lexicon& lexicon, std::size_t index) {
  const std::optional<std::size_t> second = second_half(layout, index);
  if (!second) {
    return std::nullopt;
  }
  const std::string whole = std::string(layout.spelling(index)) += layout.spelling(*second);
  const bool is_broken = layout.gap_after(*second - 1).find('\n') != std::string_view::npos;
  Repair repair{layout.pieces[index].begin, layout.pieces[*second].end, whole,
                is_broken ? "the line was broken inside a word, " : "a blank fell inside a word, "};
  if (lexicon.is_known(whole)) {
    repair.reason += "and " + lexicon.evidence_for(whole);
    return repair;
  }
  const std::vector<Reading> readings = lexicon.readings_of(whole);
  if ((whole.size() < kTellingLength && !lexicon.looks_misread(whole)) || readings.size() != 1 ||
      readings[0].is_number() || readings[0].is_rare) {
    return std::nullopt;
  }
  repair.text = readings[0].text;
  repair.reason += readings[0].reason;
  return repair;
}

std::optional<Repair> evident_respelling(const Layout& layout, const Lexicon& lexicon,
                                         std::size_t index) {
  const std::string_view word = layout.spelling(index);
  const bool looks_misread =
      word.size() > 1 && lexicon.looks_misread(word) && !lexicon.is_known(word);
  const bool is_lone =
      word.size() >= kTellingLength && lexicon.is_stranger(word) && is_letter(word[0]);
  if (!looks_misread && !is_lone) {
    return std::nullopt;
  }
  const std::vector<Reading> readings = lexicon.readings_of(word);
  if (readings.size() != 1 || readings[0].is_number() || !lexicon.favours(readings[0].text, word) ||
      (readings[0].is_rare && !(looks_misread && word.size() >= kTellingLength &&
                                !lexicon.is_stranger(readings[0].text)))) {
    return std::nullopt;
  }
  return Repair{layout.pieces[index].begin, layout.pieces[index].end, readings[0].text,
                readings[0].reason};
}

void add_respellings(const Layout& layout, const Lexicon& lexicon, std::size_t index,
                     std::vector<Repair>& repairs) {
  // A name that the program uses again and again is no misread number.
  constexpr std::size_t kMostMisread = 2;
  const std::string_view word = layout.spelling(index);
  const Piece& piece = layout.pieces[index];
  const bool may_be_number = lexicon.count(word) <= kMostMisread || lexicon.looks_misread(word);
  for (const Reading& reading : lexicon.readings_of(word)) {
    if (reading.is_number() ? may_be_number
                            : word.size() == 1 || lexicon.favours(reading.text, word)) {
      repairs.push_back({piece.begin, piece.end, reading.text, reading.reason, reading.is_rare});
    }
  }
}

void add_joins(const Layout& layout, const Lexicon& lexicon, std::size_t index,
               std::vector<Repair>& repairs) {
  const std::string_view first = layout.spelling(index);
  const std::string_view second = layout.spelling(index + 1);
  const std::string three = fmt::format("{}{}{}", first, second, layout.spelling(index + 2));
  if (std::optional<Repair> joined = joined_word(layout, lexicon, index)) {
    repairs.push_back(std::move(*joined));
  } else if (layout.is_word(index + 1) && layout.is_word(index + 2) && lexicon.is_known(three)) {
    repairs.push_back({layout.pieces[index].begin, layout.pieces[index + 2].end, three,
                       "two gaps fell inside a word, and " + lexicon.evidence_for(three)});
  } else if (layout.is_word(index + 1) && lexicon.is_stranger(first) &&
             lexicon.is_stranger(second)) {
    // Nothing vouches for the whole word, so a lost comma is offered as its rival.
    const std::uint32_t begin = layout.pieces[index].begin;
    const std::uint32_t end = layout.pieces[index + 1].end;
    repairs.push_back({begin, end, fmt::format("{}{}", first, second),
                       "a gap fell inside a word, and the grammar needs it whole", true, true});
    repairs.push_back({begin, end, fmt::format("{},{}{}", first, layout.gap_after(index), second),
                       "a comma was lost, and the grammar needs it", true, true});
  }
}

/// Parts a word of the language from a name that has run into it.
void add_splits(const Layout& layout, const Lexicon& lexicon, std::size_t index,
                std::vector<Repair>& repairs) {
  const std::string_view word = layout.spelling(index);
  const auto is_long_built_in = [&](std::string_view half) {
    return half.size() > 1 && lexicon.is_built_in(half);
  };
  for (std::size_t cut = 1; cut < word.size() && lexicon.is_stranger(word); ++cut) {
    const std::string_view first = word.substr(0, cut);
    const std::string_view second = word.substr(cut);
    if ((is_long_built_in(first) && lexicon.count(second) > 0) ||
        (is_long_built_in(second) && lexicon.count(first) > 0)) {
      repairs.push_back({layout.pieces[index].begin, layout.pieces[index].end,
                         fmt::format("{} {}", first, second),
                         fmt::format("a blank was lost, and {} and {} are known", first, second)});
    }
  }
}

/// Closes the gap in a sign such as `:=`, or between a word of the language and its dot.
void add_closing(const Layout& layout, const Lexicon& lexicon, std::size_t index,
                 std::vector<Repair>& repairs) {
  const std::string_view first = layout.spelling(index);
  const std::string_view second = layout.spelling(index + 1);
  const std::string whole = fmt::format("{}{}", first, second);
  if (!second.empty() && !layout.gap_after(index).empty() &&
      (std::ranges::count(kTwoPartSigns, whole) > 0 ||
       (first == "." && lexicon.is_built_in(second)) ||
       (second == "." && lexicon.is_built_in(first)))) {
    repairs.push_back({layout.pieces[index].begin, layout.pieces[index + 1].end, whole,
                       fmt::format("a gap fell inside {}, and the grammar needs it whole", whole)});
  }
}

Repair sign_repair(std::uint32_t begin, const Confusion& confusion) {
  return {begin, static_cast<std::uint32_t>(begin + confusion.seen.size()),
          std::string(confusion.meant),
          fmt::format("'{}' was read as '{}', and the grammar needs it here", confusion.meant,
                      confusion.seen),
          confusion.is_rare};
}

void add_signs(const Layout& layout, const Lexicon& lexicon, std::size_t index,
               std::vector<Repair>& repairs) {
  const std::string_view written = layout.spelling(index);
  const std::uint32_t begin = layout.pieces[index].begin;
  // Running two statements into one can silence an error that has quite another cause.
  const bool ends_line = layout.gap_after(index).find('\n') != std::string_view::npos ||
                         index + 1 == layout.pieces.size() ||
                         layout.pieces[index + 1].kind == Piece::Kind::Comment;
  for (const Confusion& confusion : kSignConfusions) {
    if (written == confusion.seen && !(written == ";" && ends_line)) {
      Repair& repair = repairs.emplace_back(sign_repair(begin, confusion));
      repair.is_rare = repair.is_rare || (confusion.meant == ";" && !ends_line);
    }
  }
  for (const Confusion& confusion : kGlyphConfusions) {
    // A quantifier that was read as a letter has run into its variable, as in `VX`.
    const bool is_prefix = written.starts_with(confusion.seen) && !lexicon.is_built_in(written) &&
                           lexicon.is_known(written.substr(confusion.seen.size()));
    if (!layout.glyphs.empty() && (written == confusion.seen || is_prefix)) {
      Repair& repair = repairs.emplace_back(sign_repair(begin, confusion));
      repair.is_rare = repair.is_rare || !layout.has_glyph(confusion.meant);
    }
  }
}

/// The cards' quote is read as `#`. Both ends of a string must be mended at once.
void add_card_quotes(const Layout& layout, std::size_t index, std::vector<Repair>& repairs) {
  const std::string_view opener = layout.spelling(index);
  const std::uint32_t begin = layout.pieces[index].begin;
  const std::string_view text = layout.text;
  const std::string_view line = text.substr(begin, text.find('\n', begin) - begin);
  if (opener != "#") {
    return;
  }
  const std::size_t close = std::min(line.find('#', 1), line.find("≠"));
  if (close != std::string_view::npos) {
    const bool is_misread_too = line[close] == '#';
    repairs.push_back({begin, static_cast<std::uint32_t>(begin + (is_misread_too ? close + 1 : 1)),
                       is_misread_too ? fmt::format("≠{}≠", line.substr(1, close - 1)) : "≠",
                       "the quote '≠' was read as '#', and the grammar needs a string here"});
  }
}

/// A string whose closing quote was misread runs on, and so has that quote inside it.
void add_closing_quotes(const Layout& layout, std::size_t index, std::vector<Repair>& repairs) {
  constexpr auto kQuotes = std::to_array<Confusion>({{"’", "'"},
                                                     {"‘", "'"},
                                                     {"”", "\""},
                                                     {"“", "\""},
                                                     {"#", "≠"},
                                                     {"\\neq", "≠"},
                                                     {"\"", "'", true}});
  const std::string_view string = layout.spelling(index);
  for (const Confusion& quote : kQuotes) {
    const std::size_t at = string.find(quote.seen);
    if (string.starts_with(quote.meant) && at != std::string_view::npos) {
      repairs.push_back(sign_repair(layout.pieces[index].begin + at, quote));
    }
  }
}

}  // namespace

std::vector<Repair> evident_repairs(const Layout& layout, const Lexicon& lexicon) {
  std::vector<Repair> repairs;
  for (std::size_t index = 0; index < layout.pieces.size(); ++index) {
    if (!layout.is_word(index) ||
        (!repairs.empty() && layout.pieces[index].begin < repairs.back().end)) {
      continue;
    }
    // Two halves that mean nothing apart are one word. If either has a meaning, the grammar
    // decides.
    const std::optional<std::size_t> second = second_half(layout, index);
    const auto is_meaningless = [&](std::size_t half) {
      return lexicon.is_stranger(layout.spelling(half));
    };
    std::optional<Repair> repair = second && is_meaningless(index) && is_meaningless(*second)
                                       ? joined_word(layout, lexicon, index)
                                       : std::nullopt;
    if (!repair) {
      repair = evident_respelling(layout, lexicon, index);
    }
    if (repair) {
      repairs.push_back(std::move(*repair));
    }
  }
  return repairs;
}

std::vector<Repair> repairs_at(const Layout& layout, const Lexicon& lexicon, std::size_t index) {
  std::vector<Repair> repairs = line_repairs(layout, lexicon, index);
  switch (layout.pieces[index].kind) {
    case Piece::Kind::Word:
      add_respellings(layout, lexicon, index, repairs);
      add_joins(layout, lexicon, index, repairs);
      add_splits(layout, lexicon, index, repairs);
      [[fallthrough]];
    case Piece::Kind::Sign:
      add_closing(layout, lexicon, index, repairs);
      add_signs(layout, lexicon, index, repairs);
      add_card_quotes(layout, index, repairs);
      break;
    case Piece::Kind::String:
      add_closing_quotes(layout, index, repairs);
      break;
    case Piece::Kind::Comment:
      break;
  }
  return repairs;
}

}  // namespace polysetl::mend
