#include <fmt/core.h>
#include <re2/re2.h>

#include <utility>
#include <vector>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

// Every procedure takes the text first and the pattern second. They are matched by character
// if both are valid UTF-8, and otherwise by byte.
namespace polysetl::setl2 {
namespace {

bool goes_by_character(Call& call) {
  return utf8::is_valid(call.string(0)) && utf8::is_valid(call.string(1));
}

const RE2& pattern_of(Call& call) {
  using enum common::PatternSyntax;
  return call.runtime.patterns.compile(call.string(1), goes_by_character(call) ? Utf8 : Bytes);
}

/// Calls `visit(before, parts)` for each match from the left, where `before` is the text since the
/// last match. Yields the text that follows them all.
template <class Visit>
std::string_view for_each_match(Call& call, std::size_t most_groups, Visit visit) {
  const std::string_view text = call.string(0);
  const RE2& pattern = pattern_of(call);
  const bool is_utf8 = goes_by_character(call);
  std::size_t done = 0;
  for (std::size_t from = 0; from <= text.size();) {
    const common::MatchParts parts = common::search(pattern, text, from, most_groups);
    if (parts.empty()) {
      break;
    }
    const auto start = static_cast<std::size_t>(parts[0].data() - text.data());
    visit(text.substr(done, start - done), parts);
    done = start + parts[0].size();
    // After an empty match, the search goes on from the next character.
    from = std::max(done, start + 1);
    while (is_utf8 && from < text.size() && utf8::is_continuation(text[from])) {
      ++from;
    }
  }
  return text.substr(done);
}

Value matches_whole(Call& call) {
  return Value::boolean(RE2::FullMatch(call.string(0), pattern_of(call)));
}

Value find_first(Call& call) {
  const common::MatchParts parts = common::search(pattern_of(call), call.string(0), 0, 0);
  return parts.empty() ? Value() : Value::string(parts[0]);
}

/// A group that took no part in the match is om.
Value find_groups(Call& call) {
  const common::MatchParts parts = common::search(pattern_of(call), call.string(0), 0, kMaxLength);
  std::vector<Value> groups;
  for (std::size_t index = 1; index < parts.size(); ++index) {
    groups.push_back(parts[index].data() != nullptr ? Value::string(parts[index]) : Value());
  }
  return parts.empty() ? Value() : tuples::gather(groups);
}

Value find_all(Call& call) {
  Value matches = tuples::make({});
  for_each_match(call, 0, [&](std::string_view /*before*/, const common::MatchParts& parts) {
    tuples::push(matches, Value::string(parts[0]));
  });
  return matches;
}

/// RE2 can do this too, but would let the result grow past the limit on memory.
Value replace_all(Call& call) {
  const std::string_view replacement = call.string(2);
  if (std::string error; !pattern_of(call).CheckRewriteString(replacement, &error)) {
    throw wrong_value(fmt::format("this is not a replacement: {}", error),
                      {{"replacement", call[2]}});
  }
  std::string text;
  bool is_first = true;
  const auto replace = [&](std::string_view before, const common::MatchParts& parts) {
    // An empty match that touches the match before it is left alone.
    if (!std::exchange(is_first, false) && before.empty() && parts[0].empty()) {
      return;
    }
    text += before;
    for (std::size_t index = 0; index < replacement.size(); ++index) {
      const bool is_group = replacement[index] == '\\' && is_digit(replacement[++index]);
      text += is_group ? parts[digit_value(replacement[index])] : replacement.substr(index, 1);
      require_heap_room(text.capacity());
    }
  };
  const std::string_view rest = for_each_match(call, RE2::MaxSubmatch(replacement), replace);
  return Value::string(text.append(rest));
}

Value split_at_matches(Call& call) {
  Value pieces = tuples::make({});
  std::string piece;
  const std::string_view rest =
      for_each_match(call, 0, [&](std::string_view before, const common::MatchParts& parts) {
        piece += before;
        if (!parts[0].empty()) {
          tuples::push(pieces, Value::string(std::exchange(piece, {})));
        }
      });
  tuples::push(pieces, Value::string(piece.append(rest)));
  return pieces;
}

constexpr auto kRegexPackageRows = std::to_array<Builtin>({
    {"regex_match", "rr", matches_whole},
    {"regex_find", "rr", find_first},
    {"regex_groups", "rr", find_groups},
    {"regex_find_all", "rr", find_all},
    {"regex_replace", "rrr", replace_all},
    {"regex_split", "rr", split_at_matches},
});

}  // namespace

constexpr Builtins kRegexPackage = kRegexPackageRows;

}  // namespace polysetl::setl2
