#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "core/dialect.hpp"

// Repairs a program that was read by a scanner. Each repair undoes one known confusion, and is made
// only if the dialect's own checker, its built-ins or the program's other names decide it. So the
// mender knows no grammar itself, and serves any dialect.
namespace polysetl::mend {

/// Text to put in place of some bytes of the original. No two changes of a mending overlap, so each
/// can be accepted or rejected alone.
struct Change {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::string text;
  std::string reason;
};

/// A place that was left as it is, because the evidence does not decide among these readings. One
/// of them may take in a change that was made.
struct Doubt {
  std::vector<Change> readings;
};

/// An error that the mended text still has, at its offset in the original.
struct Problem {
  std::uint32_t offset = 0;
  std::string message;
};

struct Mending {
  std::string text;
  /// Each of these lists is in the order of the text.
  std::vector<Change> changes = {};
  std::vector<Doubt> doubts = {};
  std::vector<Problem> problems = {};
  /// Some name is read that never gets a value, as in a fragment of a program.
  bool has_unset_names = false;
  /// The search used up its checks, so mending the result again may find more.
  bool was_cut_short = false;
};

struct Effort {
  /// How often the whole text may be checked. A long text is allowed fewer checks than this.
  std::size_t checks = 4000;
  /// Only errors and names between these offsets are looked into.
  std::uint32_t begin = 0;
  std::uint32_t end = std::numeric_limits<std::uint32_t>::max();
};

Mending mend(const Source& source, const Dialect& dialect, const Settings& settings,
             const Effort& effort = {});

}  // namespace polysetl::mend
