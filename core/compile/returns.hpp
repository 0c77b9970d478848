#pragma once

#include "core/vm/function.hpp"

// A return must let go of any object that a register still holds. Most registers have been emptied
// by their last use, so a forward analysis finds the few that may not have been, and the `Return`
// looks at no others. That matters in small functions that are called often.
namespace polysetl::compiler {

/// Narrows the range of registers that each `Return` empties. Jumps must hold indices.
void narrow_returns(Function& function);

}  // namespace polysetl::compiler
