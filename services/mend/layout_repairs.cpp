#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "services/mend/page_furniture.hpp"
#include "services/mend/repairs.hpp"

namespace polysetl::mend {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
/// The last column of a card that holds text. A string that reaches it was cut, not wrapped.
constexpr std::size_t kCardWidth = 72;

std::string_view line_around(std::string_view text, std::size_t offset) {
  const std::size_t begin = text.substr(0, offset).rfind('\n') + 1;
  return text.substr(begin, text.find('\n', offset) - begin);
}

Repair line_removal(std::string_view text, std::string_view line, std::string reason) {
  const auto begin = static_cast<std::uint32_t>(line.data() - text.data());
  const auto end = static_cast<std::uint32_t>(std::min(begin + line.size() + 1, text.size()));
  return {begin, end, "", std::move(reason)};
}

/// Whether a line could be the end of a sentence, and hardly a part of a statement.
bool reads_as_prose(const Layout& layout, const Lexicon& lexicon, std::size_t first) {
  const std::string_view line = line_around(layout.text, layout.pieces[first].begin);
  const std::size_t end = line.data() + line.size() - layout.text.data();
  std::ptrdiff_t lead_of_strangers = 0;
  for (std::size_t index = first; layout.is_word(index) && layout.pieces[index].begin < end;
       ++index) {
    const std::string_view word = layout.spelling(index);
    lead_of_strangers += lexicon.is_stranger(word) ? 2 : -1;
  }
  return lead_of_strangers > 0 && line.find_first_of(";=(){}[]<>") == kNowhere;
}

/// A string that is still open at the end of its line may go on in the next.
void join_string(const Layout& layout, const Piece& string, std::vector<Repair>& repairs) {
  const std::string_view text = layout.text;
  const std::string_view line = line_around(text, string.begin);
  const std::size_t end = line.data() + line.size() - text.data();
  const std::string_view quote = utf8::prefix(text.substr(string.begin), 1);
  const std::size_t next = text.find_first_not_of(" \t\n", end);
  if (next == kNowhere || text.substr(0, end).find(quote, string.begin + 1) != kNowhere) {
    return;
  }
  const auto join = [&](const char* blank) {
    repairs.push_back({static_cast<std::uint32_t>(end), static_cast<std::uint32_t>(next), blank,
                       "the line was broken inside a string"});
  };
  join("");
  if (!line.ends_with(' ') && utf8::width(line) != kCardWidth) {
    join(" ");
  }
}

}  // namespace

std::vector<Repair> remove_headings(const Layout& layout, bool is_damaged) {
  std::vector<Repair> repairs;
  for (const std::string_view line : lines_of(layout.text)) {
    if (trim(line).empty()) {
      continue;
    }
    const std::size_t offset = trim(line).data() - layout.text.data();
    const Piece& piece = layout.pieces[layout.piece_at(offset)];
    const bool is_quoted = piece.kind == Piece::Kind::Comment || piece.kind == Piece::Kind::String;
    if (is_quoted && (piece.begin == offset || !is_damaged)) {
      continue;
    }
    if (is_page_heading(line)) {
      repairs.push_back(line_removal(layout.text, line, "a page's heading or number"));
    } else if (is_fence(line)) {
      repairs.push_back(line_removal(layout.text, line, "the mark of a listing's edge"));
    }
  }
  return repairs;
}

std::vector<Repair> replace_stand_in(const Layout& layout, std::string_view seen,
                                     std::string_view meaning) {
  const std::string_view text = layout.text;
  const bool is_command = is_letter(seen.back());
  std::vector<Repair> repairs;
  for (std::size_t at = text.find(seen); at != kNowhere; at = text.find(seen, at + seen.size())) {
    const std::size_t end = at + seen.size();
    if (layout.pieces[layout.piece_at(at)].kind != Piece::Kind::Sign ||
        (is_command && end < text.size() && is_letter(text[end]))) {
      continue;
    }
    repairs.push_back({static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(end),
                       std::string(meaning), fmt::format("{} stands for {}", seen, meaning)});
  }
  // TeX sets each of its commands off with blanks. Those inside a pair of quotes are not the
  // text's.
  for (std::size_t index = 1; is_command && meaning == "≠" && index < repairs.size(); index += 2) {
    Repair& open = repairs[index - 1];
    Repair& close = repairs[index];
    open.end += text[open.end] == ' ' ? 1 : 0;
    close.begin -= close.begin > open.end && text[close.begin - 1] == ' ' ? 1 : 0;
  }
  return repairs;
}

std::vector<Repair> line_repairs(const Layout& layout, const Lexicon& lexicon, std::size_t index) {
  const Piece& piece = layout.pieces[index];
  const std::string_view line = line_around(layout.text, piece.begin);
  std::vector<Repair> repairs;
  // A quote that is never closed may have been taken for some other sign.
  if (piece.kind == Piece::Kind::String ||
      (layout.spelling(index) == "'" && std::ranges::count(line, '\'') == 1)) {
    join_string(layout, piece, repairs);
  } else if (piece.kind == Piece::Kind::Word && is_bare_number(line)) {
    repairs.push_back(
        line_removal(layout.text, line, "a page's number, for which the grammar has no place"));
  } else if (piece.kind == Piece::Kind::Word && index > 0) {
    const Piece& before = layout.pieces[index - 1];
    const std::string_view gap = layout.gap_after(index - 1);
    if (before.kind == Piece::Kind::Comment && !layout.spelling(index - 1).ends_with("*/") &&
        std::ranges::count(gap, '\n') == 1 && reads_as_prose(layout, lexicon, index)) {
      repairs.push_back({before.end, piece.begin, " ", "the line was broken inside a comment"});
    }
  }
  return repairs;
}

}  // namespace polysetl::mend
