#pragma once

#include <vector>

#include "core/vm/function.hpp"

// The passes that `Emitter::finish` runs over a function's instructions, in their order. They all
// run while each jump still holds the index of its target.
namespace polysetl::compiler {

// jumps.cpp
/// Makes a jump to a jump go straight to where that one goes.
void shorten_jumps(std::vector<Instruction>& code);
std::vector<bool> find_unreachable(const std::vector<Instruction>& code);
/// Lets a test that only skips a jump take that jump itself. The jump is left doing nothing.
void invert_skips(std::vector<Instruction>& code);
/// Gives each comparison that jumps when it fails the opcode of the opposite relation.
void negate_relations(std::vector<Instruction>& code);
/// Mends the jumps and cleanups of code in which each index has changed as `moved_to` says.
void renumber(Function& function, const std::vector<std::int32_t>& moved_to);

// liveness.cpp
/// Sets the expiry of each instruction.
/// Yields the instructions that do nothing, and can go.
std::vector<bool> mark_last_uses(Function& function);

// returns.cpp
/// Narrows the range of registers that each `Return` empties.
void narrow_returns(Function& function);

// hotspots.cpp
/// Puts a `Heat` instruction at the start of the function, and wherever a jump goes backwards. So
/// every loop has one, even a loop made of gotos.
void add_hotspots(Function& function);

}  // namespace polysetl::compiler
