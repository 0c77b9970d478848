#pragma once

#include <vector>

#include "core/vm/function.hpp"

// Passes that make control take fewer and quicker jumps. The compiler emits each construct without
// looking at its neighbours, which leaves jumps to jumps and code that nothing reaches. These run
// while each jump still holds the index of its target.
namespace polysetl::compiler {

/// Makes a jump to a jump go straight to where that one goes.
void shorten_jumps(std::vector<Instruction>& code);
std::vector<bool> find_unreachable(const std::vector<Instruction>& code);
/// Lets a test that only skips a jump take that jump itself. The jump is left doing nothing.
void invert_skips(std::vector<Instruction>& code);
/// Gives each comparison that jumps when it fails the opcode of the opposite relation.
void negate_relations(std::vector<Instruction>& code);
/// Mends the jumps and cleanups of code in which each index has changed as `moved_to` says.
void renumber(Function& function, const std::vector<std::int32_t>& moved_to);

}  // namespace polysetl::compiler
