#pragma once

#include "core/vm/machine.hpp"

namespace polysetl {

/// For an innermost call that an error has ended: undoes its dynamic bindings, and gives back the
/// values that it had taken out of variables to update them. So an error loses nothing.
void run_cleanups(Machine& machine) noexcept;

}  // namespace polysetl
