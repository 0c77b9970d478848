#pragma once

#include <string_view>

#include "balm/routines.hpp"
#include "core/syntax/scope.hpp"
#include "dialects/setlb/runtime/semantics.hpp"

namespace polysetl::setlb {

/// The routines that a deck may call by name, as they are known without an interpreter.
const cdc::RoutineEntry* find_library_routine(std::string_view name);
std::vector<std::string> library_routine_names();

/// All that a deck calls that is written in C++. A routine is found by its name. An operator or
/// statement that the core has no primitive for is found by its word and a dot.
syntax::NameTable<Native> make_natives(DeckSemantics& semantics);

/// The next value in its printed form, or the undefined value at the end of the input. The braces
/// and quotes of every notation are understood. Throws a `Fault` for anything else.
Value read_value(Input& input);

}  // namespace polysetl::setlb
