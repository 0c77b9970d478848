#pragma once

#include <string>

#include "core/vm/function.hpp"

// The machine checks nothing about the code that it runs, so the compiler's mistakes would show
// only as wrong values or crashes, far from their cause. The verifier checks a finished function
// against what the machine takes for granted:
//
//   - Registers, jumps and cleanups are within the function, and control never runs off its end.
//   - Operands share a register only as bytecode.hpp allows.
//   - On no path is a register read before it is written, after it has expired, or after a callee
//     has had the use of it.
//
// A build with assertions verifies every function that it compiles.
namespace polysetl::compiler {

/// Describes the first flaw in the function's code. It is empty if there is none.
std::string find_flaw(const Function& function);

}  // namespace polysetl::compiler
