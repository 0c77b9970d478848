#pragma once

#include "core/vm/machine.hpp"

// Compiled code takes a value out of its variable to update it, and binds dynamic variables by
// swapping. It keeps no record of either as it runs. Instead each function has a table that says,
// for a range of instructions, what must be undone if an error comes there.
namespace polysetl {

/// For an innermost call that an error has ended: undoes its dynamic bindings, and gives back the
/// values that it had taken out of variables to update them. So an error loses nothing.
void run_cleanups(Machine& machine) noexcept;

}  // namespace polysetl
