#pragma once

#include "core/compile/function_compiler.hpp"

// Compiles calls. The arguments go into the last registers in use, which become the callee's first.
//
// An argument that is handed back is copied in and copied out. When nothing can tell, it is moved
// out of its place for the call instead, so that the callee can update it without a copy. The
// receiver of a method is such an argument, if the method may change it.
namespace polysetl::compiler {

/// A Call, CallNative, CallValue or CallMethod node.
void compile_call(FunctionCompiler& compiler, const Node& node, Register destination);

}  // namespace polysetl::compiler
