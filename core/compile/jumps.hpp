#pragma once

#include <vector>

#include "core/vm/bytecode.hpp"

namespace polysetl::compiler {

/// Makes control take fewer jumps, without moving any instruction. Jumps must hold indices.
/// It may leave a jump to the next instruction, for a later pass to remove.
void simplify_jumps(std::vector<Instruction>& code);

}  // namespace polysetl::compiler
