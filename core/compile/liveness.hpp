#pragma once

#include <vector>

#include "core/vm/function.hpp"

// The usual backward analysis of live registers, put to an unusual use. A register that is not live
// after an instruction has read it "expires" there, and the instruction may move the value out
// rather than share it. This one pass is why `s := s with x` and its kin do not copy.
namespace polysetl::compiler {

/// Sets the expiry of each instruction. Jumps must hold indices.
/// Yields the instructions that do nothing, and can go.
std::vector<bool> mark_last_uses(Function& function);

}  // namespace polysetl::compiler
