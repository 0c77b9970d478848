#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/vm/run_error.hpp"

// A variable needs no declaration, so a misspelt one is simply om. Reading a variable that is never
// given a value is legal, and nearly always a slip: `check` warns of it, and a run-time error on
// its line mentions it.
namespace polysetl::common {

struct UnsetVariable {
  Span use;
  std::string explanation;
};

/// Says that `name` has no value, and why that may be. `is_used_outside` tells whether the code
/// around its procedure has an undeclared variable of that name.
std::string explain_unset(std::string_view name, bool is_used_outside,
                          std::vector<std::string> visible_names);

/// Warns of the variables that are in one of `sources`.
void warn_of_unset(std::span<const UnsetVariable> variables, std::span<const Source* const> sources,
                   Diagnostics& diagnostics);

/// `error`, with a note for each of the variables that its line reads if it is about an om.
RunError with_notes_on_unset(const RunError& error, std::span<const UnsetVariable> variables);

}  // namespace polysetl::common
