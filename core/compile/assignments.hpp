#pragma once

#include "core/compile/function_compiler.hpp"

// Compiles assignments and extractions. An assignment evaluates its value first, and the keys of
// its target after that. One whose value starts from its own target is left to updates.hpp.
namespace polysetl::compiler {

void compile_assign(FunctionCompiler& compiler, const Node& node, Destination destination);
void compile_extract(FunctionCompiler& compiler, const Node& node, Register destination);
/// Assigns the value in a register to any target, which may be a tuple of them.
void assign(FunctionCompiler& compiler, const Node& target, Register value);

}  // namespace polysetl::compiler
