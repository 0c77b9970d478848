#pragma once

#include "core/compile/function_compiler.hpp"

// A condition compiles to jumps, and never has to become a truth value. That reaches through the
// choices, blocks and scopes that `and`, `or` and the quantifiers are made of.
namespace polysetl::compiler {

/// Jumps to `label` if the condition's truth is `sense`, and otherwise falls through.
void branch(FunctionCompiler& compiler, const Node& condition, bool sense, JumpLabel label);
/// The value of a node that is a constant truth value.
std::optional<bool> known_truth(const Node& node);

/// Whether a binary Primitive can be one instruction that jumps.
bool is_branching_comparison(const FunctionCompiler& compiler, const Node& primitive);
/// For such a comparison, the jumps are quicker than the general form even if a value is wanted.
void compile_truth(FunctionCompiler& compiler, const Node& comparison, Register destination);

}  // namespace polysetl::compiler
