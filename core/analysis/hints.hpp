#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/source/diagnostic.hpp"

// People bring the habits of other languages, and a parser can only say that it did not expect
// them. So each dialect has a table of such habits, which is consulted once an error has been
// found. A sound program never pays for it, and no row can change what a program means.
namespace polysetl::analysis {

struct Hint {
  /// A regular expression in RE2's syntax, in which case does not count. It is sought in the line
  /// of the error, and a match counts only if the error is inside it or next to it.
  std::string_view pattern;
  /// The note for the error, unless it is empty. Here and in `replacement`, `\1` stands for the
  /// first group.
  std::string_view advice;
  /// What to write in place of the match, if the fix is sure enough to be offered.
  std::optional<std::string_view> replacement = std::nullopt;
};

/// Gives each error in `source` the advice and fix of the first hint that matches it. An error that
/// has a fix already is left alone.
void add_hints(std::span<const Hint> hints, const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl::analysis
