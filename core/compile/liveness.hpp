#pragma once

#include <vector>

#include "core/vm/function.hpp"

namespace polysetl::compiler {

/// Finds where each register is read for the last time, and marks it there as expiring. This one
/// pass is why `s := s with x` and its kin do not copy. Jumps must hold indices.
/// Yields the instructions that do nothing, and can go.
std::vector<bool> mark_last_uses(Function& function);

}  // namespace polysetl::compiler
