#include "core/native/layout.hpp"
#include "core/native/translator.hpp"
#include "core/vm/steps.hpp"

// The general form of any instruction: a call of the interpreter's own code for it.
namespace polysetl::native {
namespace {

void forget_what_step_changes(Translator& at) {
  for (Slot& held : at.trace.state) {
    held.gp = survives_calls(held.gp) ? held.gp : kNoRegister;
    held.xmm = kNoRegister;
  }
  // An overloading may replace any operand, even a number that the instruction only reads.
  const Instruction& instruction = at.instruction();
  for (std::size_t field = 0; field < Instruction::kFields; ++field) {
    const RegisterRange range = instruction.registers_of(field);
    for (Register index = range.first; index < range.end(); ++index) {
      at.trace.state[at.slot(index)] = Slot();
    }
  }
}

/// Knowing which registers the step has emptied spares a look at them when they are next written.
void note_what_step_empties(Translator& at) {
  const Instruction& instruction = at.instruction();
  const auto note = [&](Register index) {
    if (!instruction.registers_of(0).overlaps({index, 1})) {
      at.trace.state[at.slot(index)] = {.form = {Kind::Word}};
    }
  };
  if (instruction.opcode == Opcode::CallNative) {
    for (Register index = instruction.b; index < instruction.count; ++index) {
      note(instruction.c + index);
    }
  }
  for (const std::size_t field : {1, 2}) {
    if (instruction.use_of(field) == Use::Read && instruction.field_expires(field)) {
      note(instruction.field(field));
    }
  }
}

}  // namespace

void call_step(Translator& at) {
  Assembler& as = at.as;
  at.slots.store_below(at.trace.state.size());
  at.write_frames();
  as.mov(x86::rdi, address_of(at.machine));
  as.lea(x86::rax, frame_field(at.activation().depth, 0));
  as.mov(x86::qword_ptr(x86::rdi, Layout::kInnermostFrame), x86::rax);
  as.mov(x86::rsi, at.pc());
  as.lea(x86::rdx, Slots::memory_of(at.slot(0)));
  as.call_function(step_function(at.instruction().opcode));
  forget_what_step_changes(at);
  note_what_step_empties(at);
}

bool translate_generally(Translator& at) {
  Assembler& as = at.as;
  call_step(at);
  if (info_of(at.instruction().opcode).flow == Flow::Table) {
    as.jump_to(at.trace.gateway.leave);
    return at.end();
  }
  if (at.instruction().jumps()) {
    as.cmp(x86::eax, static_cast<int>(Step::Jumped));
    as.jump_to(at.trace.gateway.leave, Condition::kUnsignedGT);
    return at.jump_if(Condition::kEqual);
  }
  as.cmp(x86::eax, static_cast<int>(Step::Next));
  as.jump_to(at.trace.gateway.leave, Condition::kNotEqual);
  return at.next();
}

}  // namespace polysetl::native
