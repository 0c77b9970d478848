#include "core/analysis/hints.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <deque>
#include <string>

#include "core/source/text.hpp"

namespace polysetl::analysis {
namespace {

/// The whole match, and then its groups.
using Groups = std::array<re2::StringPiece, 10>;

/// No habit is this long, and a file that is one vast line must not take long to search.
constexpr std::uint32_t kWidestSearch = 200;

/// The part of an error's line that is searched.
Span surroundings_of(Span error) {
  const Source& source = *error.source;
  const std::string_view line = source.line(source.line_number(error.begin));
  const auto start = static_cast<std::uint32_t>(line.data() - source.text().data());
  return {&source, std::max(start + kWidestSearch, error.begin) - kWidestSearch,
          std::min<std::uint32_t>(start + line.size(), error.begin + kWidestSearch)};
}

/// Whether nothing but blanks lies between two places.
bool are_neighbours(Span a, Span b) {
  const Span gap{a.source, std::min(a.end, b.end), std::max(a.begin, b.begin)};
  return gap.begin >= gap.end || trim(gap.text()).empty();
}

/// Yields the place of the first match that is at the error.
std::optional<Span> match_at(const RE2& pattern, Span error, Groups& groups) {
  const Span line = surroundings_of(error);
  const std::string_view text = line.text();
  for (std::size_t from = 0;
       from <= text.size() &&
       pattern.Match(text, from, text.size(), RE2::UNANCHORED, groups.data(), groups.size());) {
    const auto offset = static_cast<std::uint32_t>(groups[0].data() - text.data());
    const auto size = static_cast<std::uint32_t>(groups[0].size());
    const Span match{line.source, line.begin + offset, line.begin + offset + size};
    if (are_neighbours(match, error)) {
      return match;
    }
    from = offset + std::max(size, 1U);
  }
  return std::nullopt;
}

std::string fill_in(const RE2& pattern, std::string_view form, const Groups& groups) {
  std::string text;
  pattern.Rewrite(&text, form, groups.data(), groups.size());
  return text;
}

/// The fix that turns `place` into `text`, without the words at each end that stay as they are.
Fix least_fix(Span place, std::string_view text) {
  const std::string_view old = place.text();
  const auto splits_word = [](std::string_view whole, std::size_t at) {
    const auto is_inside = [](char c) { return is_name_character(c) || (c & 0x80) != 0; };
    return at > 0 && at < whole.size() && is_inside(whole[at - 1]) && is_inside(whole[at]);
  };
  std::size_t front = std::ranges::mismatch(old, text).in1 - old.begin();
  while (splits_word(old, front) || splits_word(text, front)) {
    --front;
  }
  std::size_t back =
      std::mismatch(old.rbegin(), old.rend() - front, text.rbegin(), text.rend() - front).first -
      old.rbegin();
  while (back > 0 &&
         (splits_word(old, old.size() - back) || splits_word(text, text.size() - back))) {
    --back;
  }
  place.begin += front;
  place.end -= back;
  text = text.substr(front, text.size() - front - back);
  const std::string_view before = trim(place.text());
  const std::string title = before.empty() ? fmt::format("Insert '{}'", trim(text))
                            : trim(text).empty()
                                ? fmt::format("Remove '{}'", before)
                                : fmt::format("Change '{}' to '{}'", before, trim(text));
  return {title, {{place, std::string(text)}}};
}

/// Yields whether the hint is about this error.
bool apply(const Hint& hint, const RE2& pattern, Diagnostic& error) {
  Groups groups;
  const std::optional<Span> match = match_at(pattern, error.span, groups);
  if (!match) {
    return false;
  }
  std::string advice = fill_in(pattern, hint.advice, groups);
  if (!advice.empty() && advice != error.message &&
      std::ranges::count(error.notes, advice, &Note::message) == 0) {
    error.notes.insert(error.notes.begin(), {std::move(advice)});
  }
  if (hint.replacement) {
    error.fixes.push_back(least_fix(*match, fill_in(pattern, *hint.replacement, groups)));
  }
  return true;
}

}  // namespace

void add_hints(std::span<const Hint> hints, const Source& source, Diagnostics& diagnostics) {
  std::deque<RE2> patterns;
  diagnostics.amend([&](Diagnostic& error) {
    if (error.severity != Severity::Error || error.span.source != &source || !error.fixes.empty()) {
      return;
    }
    for (std::size_t index = 0; index < hints.size(); ++index) {
      if (index == patterns.size()) {
        patterns.emplace_back("(?i)" + std::string(hints[index].pattern));
        assert(patterns.back().ok());
      }
      if (apply(hints[index], patterns[index], error)) {
        return;
      }
    }
  });
}

}  // namespace polysetl::analysis
