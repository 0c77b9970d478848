#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/value/value.hpp"
#include "dialects/common/runtime/posix_patterns.hpp"

// SETL's patterns, which select a part of a string. A pattern is one of these:
//
//   a string       a POSIX regular expression, or plain text if `magic` is false
//   an integer     the character at that position
//   a pair         everything from the start of one such pattern to the end of the next
namespace polysetl::setl {

/// Where a pattern was found. The offsets count from 0, and the views are of the searched text.
struct Match {
  std::size_t begin = 0;
  std::size_t end = 0;
  /// What each of the first groups in the pattern matched.
  HeapVector<std::string_view> groups = {};
  /// What lies between the two halves of a pair.
  std::optional<std::string_view> between = {};

  [[nodiscard]] std::string_view in(std::string_view text) const {
    return text.substr(begin, end - begin);
  }
};

class Patterns {
 public:
  /// Whether strings are regular expressions, and `&` and `\1` are special in a replacement.
  bool is_magic = true;

  /// The first match. Throws a `Fault` if `pattern` is no pattern.
  std::optional<Match> find(std::string_view text, const Value& pattern);
  /// Every match, from the left and without overlaps. Throws a `Fault` if one is empty.
  HeapVector<Match> find_all(std::string_view text, const Value& pattern);

  /// What `replacement` stands for at this match of `text`.
  [[nodiscard]] std::string expand(std::string_view replacement, std::string_view text,
                                   const Match& match) const;
  /// Replaces the first match in `string`, and yields what it replaced, or om if there is none.
  Value replace_first(Value& string, const Value& pattern, std::string_view replacement);

 private:
  using Subject = common::PosixSubject;

  std::optional<Match> find_from(Subject& subject, const Value& pattern, std::size_t from);
  std::optional<Match> find_string(Subject& subject, std::string_view pattern, std::size_t from);
  std::optional<Match> find_pair(Subject& subject, const Value& first, const Value& last,
                                 std::size_t from);

  common::PatternCache cache_;
};

}  // namespace polysetl::setl
