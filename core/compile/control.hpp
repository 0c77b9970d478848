#pragma once

#include "core/compile/function_compiler.hpp"

// Compiles choices, loops and the jumps out of them. Every loop has its test at the bottom, so that
// a pass costs one jump.
namespace polysetl::compiler {

void compile_if(FunctionCompiler& compiler, const Node& node, Destination destination);
void compile_switch(FunctionCompiler& compiler, const Node& node, Destination destination);
/// A While, Each or Count node.
void compile_loop(FunctionCompiler& compiler, const Node& node);
/// An Exit or Goto node.
void compile_jump(FunctionCompiler& compiler, const Node& node);
void compile_return(FunctionCompiler& compiler, const Node& value, Span span);

}  // namespace polysetl::compiler
