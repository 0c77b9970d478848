#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/slips.hpp"
#include "core/dialect.hpp"
#include "core/vm/run_error.hpp"

// A variable needs no declaration, so a misspelt one is simply om. Reading a variable that is never
// given a value is legal, and often a slip: `check` warns of each, and a run-time error on its line
// mentions it. A run warns only of those whose cause is plain, and of the slips that the table of
// names shows.
namespace polysetl::common {

struct UnsetVariable {
  const analysis::Definition* definition;
  Span use;
  /// Why it may have no value, if more is known than what its name resembles.
  std::string reason = {};
  /// The reason is so likely that even a run warns.
  bool is_plain_mistake = false;
  std::vector<Fix> fixes = {};
};

/// The reason for a variable whose name the code around its procedure uses without declaring.
constexpr std::string_view kUndeclaredOutside =
    "a variable of the enclosing code is visible only if it is declared with 'var'";

/// A name that another language has built in.
struct ForeignName {
  std::string_view name;
  /// Whether it is a procedure there, so that only a call suggests the habit.
  bool is_called;
  std::string_view advice;
  /// Empty unless this name can simply take its place.
  std::string_view replacement = {};
};

/// Gives `variable` its reason if it is one of `names`, or of those foreign to both dialects.
void explain_foreign_name(UnsetVariable& variable, bool is_called,
                          std::span<const ForeignName> names);

class NameWarnings {
 public:
  NameWarnings(const analysis::Analysis& table, analysis::BuiltinNames builtins)
      : table_(table), builtins_(std::move(builtins)) {}

  void add(UnsetVariable variable) { unset_.push_back(std::move(variable)); }
  [[nodiscard]] const std::vector<UnsetVariable>& unset_variables() const { return unset_; }

  /// Warns of what is doubtful in `sources`, as far as the purpose calls for it.
  void warn(std::span<const Source* const> sources, Purpose purpose,
            Diagnostics& diagnostics) const;
  /// `error`, with a note for each unset variable that its line reads if it is about an om.
  [[nodiscard]] RunError annotated(const RunError& error) const;

 private:
  [[nodiscard]] std::string similar_name(const UnsetVariable& variable) const;
  static Diagnostic explain(const UnsetVariable& variable, std::string_view meant);

  const analysis::Analysis& table_;
  analysis::BuiltinNames builtins_;
  std::vector<UnsetVariable> unset_;
};

}  // namespace polysetl::common
