#include "services/translate/draft/comments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::translating {
namespace {

/// The offsets at which statements and procedures start, and that of the end of the text.
std::set<std::uint32_t> starts_in(Draft& draft, const Source& source) {
  std::set<std::uint32_t> starts = {static_cast<std::uint32_t>(source.text().size())};
  const auto note_start = [&](Span span) {
    if (span.source == &source) {
      starts.insert(span.begin);
    }
  };
  const auto note_unit = [&](Unit& unit) {
    note_start(unit.span);
    for_each_term(unit.body, [&](const Term& term) {
      for (const Term& part : term.parts) {
        note_start(term.is(Shape::Block) || part.is(Shape::When) ? part.span : Span());
      }
    });
  };
  for (Unit* unit : draft.units()) {
    note_unit(*unit);
    std::ranges::for_each(unit->nested, note_unit);
  }
  return starts;
}

bool has_blank_line(const Source& source, std::uint32_t from, std::uint32_t to) {
  for (std::uint32_t line = source.line_number(from); line < source.line_number(to); ++line) {
    if (trim(source.line(line)).empty()) {
      return true;
    }
  }
  return false;
}

}  // namespace

Comments::Comments(Draft& draft, const Source& source) : source_(source) {
  const std::set<std::uint32_t> starts = starts_in(draft, source);
  for (const Span comment : draft.comments) {
    if (comment.source != &source) {
      continue;
    }
    const auto start_of_line =
        static_cast<std::uint32_t>(source.text().rfind('\n', comment.begin) + 1);
    const auto next = starts.lower_bound(start_of_line);
    if (*next < comment.begin) {
      after_[*next].push_back(comment);
    } else if (next == starts.begin() && has_blank_line(source, comment.end - 1, *next)) {
      opening_.push_back(comment);
    } else {
      before_[*next].push_back(comment);
    }
  }
}

std::vector<Span> Comments::take(Places& places, Span statement) const {
  return statement.source == &source_ ? std::exchange(places[statement.begin], {})
                                      : std::vector<Span>();
}

std::vector<Span> Comments::take_rest() {
  std::vector<Span> rest;
  for (Places* places : {&before_, &after_}) {
    for (const auto& [start, comments] : std::exchange(*places, {})) {
      rest.insert(rest.end(), comments.begin(), comments.end());
    }
  }
  std::ranges::sort(rest, {}, &Span::begin);
  return rest;
}

std::vector<std::string> lines_of_comment(Span comment) {
  std::string_view text = comment.text();
  const bool is_enclosed = text.starts_with("/*");
  text.remove_prefix(text.starts_with('$') ? 1 : 2);
  text.remove_suffix(is_enclosed && text.ends_with("*/") ? 2 : 0);
  std::vector<std::string> lines;
  for (const std::string_view line : lines_of(is_enclosed ? trim(text) : text)) {
    // A comment to the end of its line keeps its indentation, which may matter in a table.
    const std::string_view words = trim(line);
    const std::string_view margin =
        is_enclosed || !line.starts_with(' ') ? " " : line.substr(0, line.find_first_not_of(' '));
    lines.push_back(
        words.empty() ? "--" : fmt::format("--{}{}", words.starts_with('-') ? "" : margin, words));
  }
  return lines.empty() ? std::vector<std::string>{"--"} : lines;
}

}  // namespace polysetl::translating
