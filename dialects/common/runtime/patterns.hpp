#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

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
  /// Throws a `Fault` if `source` is no regular expression.
  std::shared_ptr<const re2::RE2> compile(std::string_view source, PatternSyntax syntax);

 private:
  using Patterns = std::map<std::string, std::shared_ptr<const re2::RE2>, std::less<>>;

  std::array<Patterns, 3> by_syntax_;
};

}  // namespace polysetl::common
