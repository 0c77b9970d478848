#pragma once

#include "core/analysis/recorder.hpp"
#include "core/dialect.hpp"
#include "dialects/setlb/resolve/resolution.hpp"
#include "dialects/setlb/syntax/reading.hpp"

// Everything that is done to a deck before it is lowered: it is parsed, its names are resolved, and
// its slips are pointed out. None of that needs an interpreter, so a run, `check` and an editor all
// go this one way, and cannot disagree.
namespace polysetl::setlb {

class FrontEnd {
 public:
  explicit FrontEnd(const Settings& settings)
      : purpose_(settings.purpose), notation_(chosen_notation(settings)) {}

  /// The notation that the settings ask for, if they do.
  static std::optional<Notation> chosen_notation(const Settings& settings) {
    return cdc::notation_named(settings.option("notation"));
  }

  /// Several sources are one deck, in the order given. What it defines is kept for the next call,
  /// unless it has errors. The table is filled only for a run or a check.
  Resolution take_deck(std::span<const Source* const> sources, analysis::Analysis& table,
                       Diagnostics& diagnostics);
  /// Whether an entry at the prompt can be run as it stands, or needs more lines.
  bool is_complete(const Source& entry);

  [[nodiscard]] Notation notation() const { return state_.notation; }
  /// Its comments and macros are those of the last call of `take_deck`.
  [[nodiscard]] const Tree& tree() const { return tree_; }

 private:
  Purpose purpose_;
  std::optional<Notation> notation_;
  ReadingState state_;
  KnownNames known_;
  Tree tree_;
};

// The steps that follow `resolve_names`, for a run or a check.

/// Enters a resolved deck in the table of definitions and uses that all dialects share.
void tabulate(const Resolution& names, std::span<const Repetition> repetitions,
              analysis::Recorder& recorder);

/// Warns of each variable that is read and never set, except those `misspelt`, which have had
/// theirs.
void warn_of_unset_variables(const analysis::Analysis& table,
                             std::span<const analysis::Definition* const> misspelt,
                             Diagnostics& diagnostics);

/// Warns of what is allowed in a deck, but is seldom what was meant. A run is told only of what is
/// almost surely a slip, and `check` also of what is merely doubtful. Misspelt variables are left
/// to `warn_of_slips`.
void warn_of_doubtful_code(const Resolution& names, Purpose purpose, const cdc::Damage& damage,
                           Diagnostics& diagnostics);

}  // namespace polysetl::setlb
