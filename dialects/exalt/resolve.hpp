#pragma once

#include <unordered_map>
#include <unordered_set>

#include "core/analysis/analysis.hpp"
#include "dialects/exalt/syntax.hpp"

// Resolving decides what each call calls and how its arguments are passed. It reports every error
// that is not one of syntax, so the lowering has nothing left to check.
namespace polysetl::exalt {

struct Resolution {
  /// The Unit that each Call calls. The call of a built-in subroutine is not here.
  std::unordered_map<const Node*, const Node*> callees;
  /// The arguments that are passed by reference. Any other is passed as a copy.
  std::unordered_set<const Node*> shared_arguments;
};

/// It also enters each name in `table`, for editors.
Resolution resolve_units(const Nodes& units, analysis::Analysis& table, Diagnostics& diagnostics);

}  // namespace polysetl::exalt
