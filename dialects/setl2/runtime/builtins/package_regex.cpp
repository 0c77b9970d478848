#include <fmt/core.h>
#include <re2/re2.h>

#include <array>
#include <vector>

#include "core/source/utf8.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

// Every procedure takes the text first and the pattern second. They are matched by character
// if both are valid UTF-8, and otherwise by byte.
namespace polysetl::setl2 {
namespace {

bool goes_by_character(Call& call) {
  return utf8::is_valid(call.string(0)) && utf8::is_valid(call.string(1));
}

std::shared_ptr<const RE2> pattern_of(Call& call) {
  using enum common::PatternSyntax;
  return call.runtime.patterns.compile(call.string(1), goes_by_character(call) ? Utf8 : Bytes);
}

/// A group that took no part in the match is om.
Value string_of(re2::StringPiece piece) {
  return piece.data() != nullptr ? Value::string({piece.data(), piece.size()}) : Value();
}

/// Calls `visit(from, count)` for each match, left to right.
template <class Visit>
void for_each_match(Call& call, Visit visit) {
  const std::string_view text = call.string(0);
  const auto pattern = pattern_of(call);
  const bool is_utf8 = goes_by_character(call);
  re2::StringPiece match;
  for (std::size_t from = 0; from <= text.size() &&
                             pattern->Match(text, from, text.size(), RE2::UNANCHORED, &match, 1);) {
    const auto start = static_cast<std::size_t>(match.data() - text.data());
    visit(start, match.size());
    // After an empty match, the search goes on from the next character.
    from = start + std::max<std::size_t>(match.size(), 1);
    while (is_utf8 && from < text.size() && utf8::is_continuation(text[from])) {
      ++from;
    }
  }
}

Value matches_whole(Call& call) {
  return Value::boolean(RE2::FullMatch(call.string(0), *pattern_of(call)));
}

Value find_first(Call& call) {
  const std::string_view text = call.string(0);
  re2::StringPiece match;
  return pattern_of(call)->Match(text, 0, text.size(), RE2::UNANCHORED, &match, 1)
             ? string_of(match)
             : Value();
}

Value find_groups(Call& call) {
  const std::string_view text = call.string(0);
  const auto pattern = pattern_of(call);
  std::vector<re2::StringPiece> pieces(pattern->NumberOfCapturingGroups() + 1);
  if (!pattern->Match(text, 0, text.size(), RE2::UNANCHORED, pieces.data(),
                      static_cast<int>(pieces.size()))) {
    return {};
  }
  std::vector<Value> groups(pieces.size() - 1);
  std::transform(pieces.begin() + 1, pieces.end(), groups.begin(), string_of);
  return tuples::gather(groups);
}

Value find_all(Call& call) {
  Value matches = tuples::make({});
  for_each_match(call, [&](std::size_t from, std::size_t count) {
    tuples::push(matches, Value::string(call.string(0).substr(from, count)));
  });
  return matches;
}

Value replace_all(Call& call) {
  std::string text(call.string(0));
  const auto pattern = pattern_of(call);
  if (std::string error; !pattern->CheckRewriteString(call.string(2), &error)) {
    throw wrong_value(fmt::format("this is not a replacement: {}", error),
                      {{"replacement", call[2]}});
  }
  RE2::GlobalReplace(&text, *pattern, call.string(2));
  return Value::string(text);
}

Value split_at_matches(Call& call) {
  Value pieces = tuples::make({});
  std::size_t start = 0;
  for_each_match(call, [&](std::size_t from, std::size_t count) {
    if (count > 0) {
      tuples::push(pieces, Value::string(call.string(0).substr(start, from - start)));
      start = from + count;
    }
  });
  tuples::push(pieces, Value::string(call.string(0).substr(start)));
  return pieces;
}

constexpr auto kRegexPackage = std::to_array<Builtin>({
    {"regex_match", "rr", matches_whole},
    {"regex_find", "rr", find_first},
    {"regex_groups", "rr", find_groups},
    {"regex_find_all", "rr", find_all},
    {"regex_replace", "rrr", replace_all},
    {"regex_split", "rr", split_at_matches},
});

}  // namespace

Builtins regex_package() {
  return kRegexPackage;
}

}  // namespace polysetl::setl2
