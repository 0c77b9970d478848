#pragma once

#include <string>

#include "core/dialect.hpp"
#include "dialects/common/syntax/tree.hpp"

namespace polysetl::common {

/// Whether a unit can be run: a program, or a script, which is one without a header.
inline bool is_program(const Node& unit) {
  return unit.kind == Kind::Program || unit.kind == Kind::Script;
}

/// The one of `units` to run: that which the option "program" names, or else the only program.
/// Yields null if there is none, which is an error unless the settings need none.
const Node* choose_program(const Nodes& units, const Settings& settings, Diagnostics& diagnostics);

/// The trees of `units` as indented text.
std::string list_trees(const Nodes& units);

}  // namespace polysetl::common
