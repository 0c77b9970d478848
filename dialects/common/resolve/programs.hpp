#pragma once

#include <string_view>

#include "core/dialect.hpp"
#include "dialects/common/syntax/tree.hpp"

namespace polysetl::common {

/// Whether a unit can be run: a program, or a script, which is one without a header.
inline bool is_program(const Node& unit) {
  return unit.kind == Kind::Program || unit.kind == Kind::Script;
}

/// Whether a unit is a script with no statements of its own, as a file of procedures is.
bool is_file_of_procedures(const Node& unit);

/// Moves the items of each file of procedures into the main program of another file, if there is
/// just one such program. The joined unit is added to `tree`.
void join_files_of_procedures(Nodes& units, Tree& tree);

/// The one of `units` to run: that which is named `wanted`, or else the only program. Yields null
/// if there is none, which is an error unless the purpose needs none.
const Node* choose_program(const Nodes& units, std::string_view wanted, Purpose purpose,
                           Diagnostics& diagnostics);

}  // namespace polysetl::common
