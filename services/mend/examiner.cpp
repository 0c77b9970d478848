#include "services/mend/examiner.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "core/analysis/analysis.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/execution.hpp"
#include "services/help/reference.hpp"

namespace polysetl::mend {
namespace {

/// A check of a text up to this long counts as one, and that of a longer text as several.
constexpr std::size_t kBytesPerCheck = 20'000;
constexpr std::size_t kMostErrors = 1000;

std::vector<Complaint> errors_in(const Source& source, Diagnostics& diagnostics) {
  std::vector<Complaint> errors;
  for (Diagnostic& found : diagnostics.take()) {
    if (found.severity != Severity::Error) {
      continue;
    }
    Complaint& error = errors.emplace_back();
    error.offset = found.span.source == &source ? found.span.begin : source.text().size();
    error.message = std::move(found.message);
    for (const Note& note : found.notes) {
      if (note.span.source == &source) {
        error.related.push_back(note.span.begin);
      }
    }
  }
  std::ranges::stable_sort(errors, {}, &Complaint::offset);
  return errors;
}

std::vector<OddName> odd_names_in(const Source& source, const analysis::Analysis& table) {
  using analysis::Kind;
  using analysis::Role;
  struct Habits {
    bool is_read = false;
    bool is_set = false;
  };
  std::map<const analysis::Definition*, Habits> habits;
  for (const auto& [span, definition, role] : table.uses()) {
    Habits& found = habits[definition];
    found.is_read = found.is_read || (role != Role::Declare && role != Role::Write);
    found.is_set = found.is_set || role == Role::Write || role == Role::Update ||
                   role == Role::Declare || definition->kind != Kind::Variable;
  }
  std::vector<OddName> names;
  for (const auto& [span, definition, role] : table.uses()) {
    const Habits& found = habits[definition];
    if (span.source == &source && definition->span.source == &source &&
        !(found.is_read && found.is_set)) {
      names.push_back({span.begin, !found.is_set});
    }
  }
  std::ranges::stable_sort(names, {}, &OddName::offset);
  return names;
}

/// Adds the words and signs between two offsets.
void cut_code(Layout& layout, std::uint32_t begin, std::uint32_t end) {
  const std::string_view text = layout.text;
  const bool is_underline_a_sign = layout.has_glyph("_");
  const auto is_in_word = [&](char c) {
    return is_name_character(c) && (c != '_' || !is_underline_a_sign);
  };
  while (begin < end) {
    std::uint32_t next = begin + 1;
    const bool is_word = is_in_word(text[begin]);
    while (next < end && (is_word ? is_in_word(text[next]) : utf8::is_continuation(text[next]))) {
      ++next;
    }
    if (!is_blank(text[begin])) {
      layout.pieces.push_back({is_word ? Piece::Kind::Word : Piece::Kind::Sign, begin, next});
    }
    begin = next;
  }
}

}  // namespace

std::string_view Layout::spelling(std::size_t index) const {
  return index < pieces.size() ? std::string_view(text).substr(
                                     pieces[index].begin, pieces[index].end - pieces[index].begin)
                               : std::string_view();
}

std::string_view Layout::gap_after(std::size_t index) const {
  const std::size_t end = index + 1 < pieces.size() ? pieces[index + 1].begin : text.size();
  return std::string_view(text).substr(pieces[index].end, end - pieces[index].end);
}

bool Layout::is_word(std::size_t index) const {
  return index < pieces.size() && pieces[index].kind == Piece::Kind::Word;
}

bool Layout::has_glyph(std::string_view glyph) const {
  return std::ranges::count(glyphs, glyph, &Glyph::text) > 0;
}

std::size_t Layout::piece_at(std::uint32_t offset) const {
  assert(!pieces.empty());
  const auto found = std::ranges::upper_bound(pieces, offset, {}, &Piece::end);
  return std::min<std::size_t>(found - pieces.begin(), pieces.size() - 1);
}

Stretch Layout::statement_at(std::uint32_t offset) const {
  constexpr std::size_t kFarthest = 30;
  const std::size_t index = piece_at(offset);
  Stretch stretch{index - std::min<std::size_t>(index, 1), index};
  while (stretch.first > 0 && index - stretch.first < kFarthest &&
         spelling(stretch.first - 1) != ";") {
    --stretch.first;
  }
  while (stretch.last + 1 < pieces.size() && stretch.last - index < kFarthest &&
         spelling(stretch.last) != ";") {
    ++stretch.last;
  }
  return stretch;
}

Examiner::Examiner(const Source& original, const Dialect& dialect, const Settings& settings,
                   std::size_t checks)
    : original_(original),
      dialect_(dialect),
      settings_(settings),
      checks_left_(2 + checks / (1 + original.text().size() / kBytesPerCheck)) {}

Verdict Examiner::examine(std::string text) {
  checks_left_ -= is_exhausted() ? 0 : 1;
  const Source source(original_.name(), std::move(text), original_.encoding());
  Diagnostics diagnostics(kMostErrors);
  const analysis::Analysis table = driver::analyse(dialect_, source, settings_, diagnostics);
  return {errors_in(source, diagnostics), odd_names_in(source, table)};
}

Layout Examiner::lay_out(std::string text) const {
  const Source source(original_.name(), text, original_.encoding());
  Layout layout{.text = std::move(text), .glyphs = dialect_.glyphs(source, settings_)};
  Diagnostics ignored;
  std::uint32_t done = 0;
  for (const Lexeme& lexeme : dialect_.scan(source, settings_, ignored)) {
    const bool is_comment = lexeme.kind == Lexeme::Class::Comment;
    if ((is_comment || lexeme.kind == Lexeme::Class::String) && lexeme.span.begin >= done) {
      cut_code(layout, done, lexeme.span.begin);
      done = lexeme.span.end;
      layout.pieces.push_back(
          {is_comment ? Piece::Kind::Comment : Piece::Kind::String, lexeme.span.begin, done});
    }
  }
  cut_code(layout, done, layout.text.size());
  return layout;
}

std::vector<std::string> Examiner::built_in_words() const {
  std::vector<std::string> words = dialect_.keywords(original_, settings_);
  std::ranges::copy(help::Reference::of(dialect_).names(), std::back_inserter(words));
  for (std::string& word : words) {
    word = upper_case(help::reference_key(word));
  }
  std::erase_if(words, [](const std::string& word) {
    return word.empty() || !std::ranges::all_of(word, is_name_character);
  });
  return words;
}

}  // namespace polysetl::mend
