#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "core/value/heap.hpp"

namespace re2 {
class RE2;
}

// Regular expressions, which RE2 matches. It takes its memory from outside the counted heap, so
// each use of it is first checked against the limit on memory.
namespace polysetl::common {

enum class PatternSyntax : std::uint8_t {
  /// RE2's own syntax, matched byte by byte or character by character.
  Bytes,
  Utf8,
  /// A POSIX extended regular expression on bytes, which finds the longest of the leftmost matches.
  Posix,
};

/// Compiles regular expressions, and keeps them, since a program tends to use a few many times.
class PatternCache {
 public:
  /// The result lasts until the next call. Throws a `Fault` if `source` is no regular expression.
  const re2::RE2& compile(std::string_view source, PatternSyntax syntax);

 private:
  using Patterns = std::map<std::string, std::shared_ptr<const re2::RE2>, std::less<>>;

  std::array<Patterns, 3> by_syntax_;
};

/// The whole of a match, and then what each group matched. One that took no part has null data.
using MatchParts = HeapVector<std::string_view>;

/// The first match at `from` or later, with up to `most_groups` groups. Empty if there is none.
MatchParts search(const re2::RE2& pattern, std::string_view text, std::size_t from,
                  std::size_t most_groups);

}  // namespace polysetl::common
