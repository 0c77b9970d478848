#include "dialects/setl/runtime/patterns.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"

namespace polysetl::setl {
namespace {

/// A position in a pattern, which is at least `least`, but no further than the end of `text`.
std::size_t offset_within(std::string_view text, const Value& position, std::int64_t least) {
  if (!position.is_small() || position.as_small() < least) {
    throw wrong_value("this is neither a pattern nor a position in a string",
                      {{"pattern", position}});
  }
  return std::min<std::size_t>(position.as_small() - least, text.size());
}

}  // namespace

std::optional<Match> Patterns::find_string(Subject& subject, std::string_view pattern,
                                           std::size_t from) {
  if (!is_magic) {
    const std::size_t begin = subject.text.find(pattern, from);
    return begin != std::string_view::npos ? std::optional(Match{begin, begin + pattern.size()})
                                           : std::nullopt;
  }
  common::MatchParts parts = subject.search(cache_, pattern, from);
  if (parts.empty()) {
    return std::nullopt;
  }
  const auto begin = static_cast<std::size_t>(parts[0].data() - subject.text.data());
  const std::size_t end = begin + parts[0].size();
  parts.erase(parts.begin());
  return Match{begin, end, std::move(parts)};
}

std::optional<Match> Patterns::find_pair(Subject& subject, const Value& first, const Value& last,
                                         std::size_t from) {
  const std::string_view text = subject.text;
  // A position is like an empty match: before its character at the start, and after it at the end.
  const auto find_half = [&](const Value& half, std::size_t start, std::int64_t least) {
    if (half.is_string()) {
      return find_string(subject, half.as_string(), start);
    }
    const std::size_t offset = std::max(start, offset_within(text, half, least));
    return std::optional(Match{offset, offset});
  };
  std::optional<Match> match = find_half(first, from, 1);
  const std::optional<Match> ending = match ? find_half(last, match->end, 0) : std::nullopt;
  if (!match || !ending) {
    return std::nullopt;
  }
  match->between = text.substr(match->end, ending->begin - match->end);
  match->end =
      last.is_string() ? ending->end : std::max(match->begin, offset_within(text, last, 0));
  match->groups.insert(match->groups.end(), ending->groups.begin(), ending->groups.end());
  return match;
}

std::optional<Match> Patterns::find_from(Subject& subject, const Value& pattern, std::size_t from) {
  if (pattern.is_string()) {
    return find_string(subject, pattern.as_string(), from);
  }
  if (pattern.is_tuple() && pattern.as<Tuple>().size() == 2) {
    return find_pair(subject, pattern.as<Tuple>()[0], pattern.as<Tuple>()[1], from);
  }
  return find_pair(subject, pattern, pattern, from);
}

std::optional<Match> Patterns::find(std::string_view text, const Value& pattern) {
  Subject subject{text};
  return find_from(subject, pattern, 0);
}

HeapVector<Match> Patterns::find_all(std::string_view text, const Value& pattern) {
  Subject subject{text};
  HeapVector<Match> matches;
  for (std::size_t from = 0; from < text.size(); from = matches.back().end) {
    std::optional<Match> match = find_from(subject, pattern, from);
    if (!match) {
      break;
    }
    if (match->begin == match->end) {
      throw wrong_value("this pattern matches an empty string, so there is no end to its matches",
                        {{"pattern", pattern}});
    }
    matches.push_back(std::move(*match));
  }
  return matches;
}

std::string Patterns::expand(std::string_view replacement, std::string_view text,
                             const Match& match) const {
  if (!is_magic) {
    return std::string(replacement);
  }
  std::string result;
  for (std::size_t index = 0; index < replacement.size(); ++index) {
    const bool is_escaped = replacement[index] == '\\';
    if (is_escaped && ++index == replacement.size()) {
      break;
    }
    const char next = replacement[index];
    if (next == (is_escaped ? '0' : '&')) {
      result += match.in(text);
    } else if (is_escaped && is_digit(next)) {
      const std::size_t group = next - '1';
      result += group < match.groups.size() ? match.groups[group] : "";
    } else if (is_escaped && next == '-' && match.between) {
      result += *match.between;
    } else {
      result += next;
    }
    require_heap_room(result.capacity());
  }
  return result;
}

Value Patterns::replace_first(Value& string, const Value& pattern, std::string_view replacement) {
  const std::string_view text = string.as_string();
  const std::optional<Match> match = find(text, pattern);
  if (!match) {
    return {};
  }
  Value replaced = Value::string(match->in(text));
  strings::splice(string, match->begin, match->end - match->begin,
                  Value::string(expand(replacement, text, *match)));
  return replaced;
}

}  // namespace polysetl::setl
