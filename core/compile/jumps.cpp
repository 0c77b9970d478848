#include "core/compile/passes.hpp"

#include <array>
#include <utility>

// Passes that make control take fewer and quicker jumps. The compiler emits each construct without
// looking at its neighbours, which leaves jumps to jumps and code that nothing reaches.
namespace polysetl::compiler {
namespace {

Opcode opposite_of(Opcode comparison) {
  using enum Opcode;
  constexpr auto kOpposites = std::to_array<std::pair<Opcode, Opcode>>({
      {Equal, NotEqual},
      {EqualK, NotEqualK},
      {Less, GreaterEqual},
      {LessK, GreaterEqualK},
      {LessEqual, Greater},
      {LessEqualK, GreaterK},
  });
  for (const auto& [one, other] : kOpposites) {
    if (comparison == one || comparison == other) {
      return comparison == one ? other : one;
    }
  }
  return comparison;
}

}  // namespace

void shorten_jumps(std::vector<Instruction>& code) {
  constexpr int kLongestChain = 8;
  for (Instruction& instruction : code) {
    for (int hops = 0; hops < kLongestChain && instruction.jumps() &&
                       code[instruction.jump].opcode == Opcode::Jump;
         ++hops) {
      instruction.jump = code[instruction.jump].jump;
    }
  }
}

std::vector<bool> find_unreachable(const std::vector<Instruction>& code) {
  std::vector<bool> is_unreachable(code.size(), true);
  std::vector<std::size_t> waiting = {0};
  while (!waiting.empty()) {
    const std::size_t index = waiting.back();
    waiting.pop_back();
    if (!is_unreachable[index]) {
      continue;
    }
    is_unreachable[index] = false;
    if (code[index].jumps()) {
      waiting.push_back(code[index].jump);
    }
    for (std::size_t offset = 1; offset <= code[index].successors(); ++offset) {
      waiting.push_back(index + offset);
    }
  }
  return is_unreachable;
}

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

void negate_relations(std::vector<Instruction>& code) {
  for (Instruction& instruction : code) {
    if (is_relation(instruction.opcode) && !instruction.sense) {
      instruction.opcode = opposite_of(instruction.opcode);
    }
  }
}

void renumber(Function& function, const std::vector<std::int32_t>& moved_to) {
  for (Instruction& instruction : function.code) {
    instruction.jump = instruction.jumps() ? moved_to[instruction.jump] : 0;
  }
  for (Cleanup& cleanup : function.cleanups) {
    cleanup.begin = moved_to[cleanup.begin];
    cleanup.end = moved_to[cleanup.end];
  }
}

}  // namespace polysetl::compiler
