#pragma once

#include "core/vm/machine.hpp"

namespace polysetl::testing {

/// Has each instruction compiled to machine code just before it first runs. The product interprets
/// a path once as it compiles it, so a test that runs its code only once would miss a fault there.
/// This does nothing in a build without the compiler to machine code.
void compile_each_instruction_first(Machine& machine);

}  // namespace polysetl::testing
