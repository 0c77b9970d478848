#include "core/vm/steps.hpp"

#include "core/vm/instructions/all.hpp"

namespace polysetl {
namespace {

template <Opcode opcode, void (*instruction)(instructions::Cursor&)>
Step take_step(Machine& machine, const Instruction* pc, Value* registers) noexcept {
  instructions::Cursor at{machine, pc, registers};
  try {
    instruction(at);
  } catch (...) {
    machine.held_failure = std::current_exception();
    return Step::Stopped;
  }
  at.save();
  // An interruption may have cut short a native that was waiting, and then nothing more must run.
  if (is_call(opcode) && machine.interruption() != Interruption::None) {
    return Step::Stopped;
  }
  if (at.pc == pc + 1) {
    return Step::Next;
  }
  return info_of(opcode).flow == Flow::Next ? Step::Entered : Step::Jumped;
}

}  // namespace

StepFunction step_function(Opcode opcode) {
  static constexpr std::array<StepFunction, kOpcodes.size()> kSteps = {
#define POLYSETL_STEP(name, ...) take_step<Opcode::name, instructions::name>,
      POLYSETL_OPCODES(POLYSETL_STEP)
#undef POLYSETL_STEP
  };
  assert(opcode != Opcode::Heat && opcode != Opcode::Leave);
  return kSteps[static_cast<std::size_t>(as_compiled(opcode))];
}

}  // namespace polysetl
