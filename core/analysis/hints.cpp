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

/// Yields whether the hint is about this error.
bool apply(const Hint& hint, const RE2& pattern, Diagnostic& error) {
  Groups groups;
  const std::optional<Span> match = match_at(pattern, error.span, groups);
  if (!match) {
    return false;
  }
  std::string advice = fill_in(pattern, hint.advice, groups);
  if (std::ranges::count(error.notes, advice, &Note::message) == 0) {
    error.notes.insert(error.notes.begin(), {std::move(advice)});
  }
  if (hint.replacement) {
    const std::string text = fill_in(pattern, *hint.replacement, groups);
    const std::string title =
        trim(text).empty() ? fmt::format("Remove '{}'", trim(match->text()))
                           : fmt::format("Change '{}' to '{}'", trim(match->text()), trim(text));
    error.fixes.push_back({title, {{*match, text}}});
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
