#include "core/compile/jumps.hpp"

namespace polysetl::compiler {
namespace {

/// A jump to a jump goes straight to where that one goes.
void follow_chains(std::vector<Instruction>& code) {
  constexpr int kLongestChain = 8;
  for (Instruction& instruction : code) {
    for (int hops = 0; hops < kLongestChain && instruction.jumps() &&
                       code[instruction.jump].opcode == Opcode::Jump;
         ++hops) {
      instruction.jump = code[instruction.jump].jump;
    }
  }
}

/// A test that only skips a jump can take that jump itself, on the other outcome.
void invert_skips(std::vector<Instruction>& code) {
  std::vector<bool> is_target(code.size());
  for (const Instruction& instruction : code) {
    if (instruction.jumps()) {
      is_target[instruction.jump] = true;
    }
  }
  for (std::int32_t index = 0; index + 2 < std::ssize(code); ++index) {
    Instruction& test = code[index];
    Instruction& skipped = code[index + 1];
    if (test.is_test() && test.jump == index + 2 && skipped.opcode == Opcode::Jump &&
        !is_target[index + 1]) {
      test.sense = !test.sense;
      std::swap(test.jump, skipped.jump);
    }
  }
}

}  // namespace

void simplify_jumps(std::vector<Instruction>& code) {
  follow_chains(code);
  invert_skips(code);
}

}  // namespace polysetl::compiler
