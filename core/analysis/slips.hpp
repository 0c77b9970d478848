#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/analysis.hpp"
#include "core/source/diagnostic.hpp"

// Where variables need no declaration, a misspelt name is simply a new variable, and the program
// gives a wrong result without a message. Two things together betray it: the variable is only read
// or only assigned, and its name is one slip from that of something else. Either alone is common in
// sound programs, so a warning needs both.
namespace polysetl::analysis {

/// From the least telling to the most.
enum class Slip : std::uint8_t {
  None,
  /// A character is added, dropped, replaced, or swapped with its neighbour.
  Typing,
  /// The names differ only in characters that look alike: O and 0; l, I and 1; Z for l; rn and m.
  Scanning,
};

/// Case does not count. Names that programmers make alike on purpose, such as `x` and `y` or
/// `part1` and `part2`, are no slip apart.
Slip slip_between(std::string_view written, std::string_view meant);

/// The candidate that `written` is most likely a slip for, or "" if there is none.
std::string likely_meaning(std::string_view written, std::span<const std::string> candidates);

/// The fix that puts `name` in place of the name at `span`, in the case that was written there.
Fix respelling(Span span, std::string_view name);

/// Yields the names of a dialect's built-ins. It is called only if some variable is in doubt.
using BuiltinNames = std::function<std::vector<std::string>()>;

/// A variable that is probably a slip for another name.
struct Misspelling {
  const Definition* variable;
  /// Its first use.
  Span place;
  std::string meant;
  /// It is read but never assigned. Otherwise it is assigned but never read.
  bool is_read;

  /// The warning in the usual words, with its fix.
  [[nodiscard]] Diagnostic warning() const;
};

/// Each variable in `sources` that is read but never assigned, or assigned but never read, and that
/// is one slip from a name visible there or from a built-in. Only definitions of the kind
/// `Variable` that are not shared are in doubt, and none is if the table is partial.
std::vector<Misspelling> find_slips(const Analysis& table, std::span<const Source* const> sources,
                                    const BuiltinNames& builtins);

/// Warns of all that `find_slips` finds, and yields those variables.
std::vector<const Definition*> warn_of_slips(const Analysis& table,
                                             std::span<const Source* const> sources,
                                             const BuiltinNames& builtins,
                                             Diagnostics& diagnostics);

}  // namespace polysetl::analysis
