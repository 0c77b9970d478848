#pragma once

#include "core/compile/function_compiler.hpp"

// Compiles `p op:= e`, and also `p := p op e` and longer chains such as `p := p + a + b`.
//
// Each means: read `p`, evaluate the operand, apply the operator, and store the result. Done
// literally, that copies the value, because `p` still holds it when the operator runs. There are
// two ways to avoid the copy.
//
// If the analyses show that nothing can tell the difference, the update is *direct*: evaluate the
// operand, take the value out of `p`, change it and put it back.
//
// Otherwise it is *checked*. The code follows the meaning literally until it has all the operands,
// and then looks at them. If the operator can neither fail nor run any code, it takes the value out
// after all. So `memo(n) with:= f(n - 1)` copies nothing, although `f` may assign `memo`.
namespace polysetl::compiler {

/// Whether an Assign node is one of these.
bool is_update_in_disguise(const FunctionCompiler& compiler, const Node& assignment);
/// `node` is an Update, or such an Assign.
void compile_update(FunctionCompiler& compiler, const Node& node, Destination destination);

}  // namespace polysetl::compiler
