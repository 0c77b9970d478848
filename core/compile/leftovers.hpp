#pragma once

#include "core/vm/function.hpp"

namespace polysetl::compiler {

/// Most registers are emptied by their last use. This finds those that may still hold an object at
/// each `Return`, so that it need look at no others. Jumps must hold indices.
void narrow_returns(Function& function);

}  // namespace polysetl::compiler
