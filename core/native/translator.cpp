#include "core/native/translator.hpp"

#include "core/native/layout.hpp"

namespace polysetl::native {
namespace {

bool reads_register(const Instruction& instruction, Register index) {
  for (std::size_t field = 0; field < Instruction::kFields; ++field) {
    if (reads(instruction.use_of(field)) && instruction.registers_of(field).overlaps({index, 1})) {
      return true;
    }
  }
  return false;
}

/// Calls `visit` with each register that the instruction reads for the last time.
template <class Visit>
void for_each_expiring(const Instruction& instruction, Visit visit) {
  for (std::size_t field = 0; field < Instruction::kFields; ++field) {
    if (instruction.field_expires(field)) {
      const RegisterRange range = instruction.registers_of(field);
      for (Register index = range.first; index < range.end(); ++index) {
        visit(index);
      }
    }
  }
}

void poll_for_interruption(Translator& at) {
  at.as.mov(x86::rax, address_of(at.machine));
  at.as.cmp(x86::byte_ptr(x86::rax, Layout::kInterruption), static_cast<int>(Interruption::None));
  at.trace.exit_if(Condition::kNotEqual, Miss::Final);
}

}  // namespace

void Translator::translate(const Value* values) {
  slots.observe(values);
  slots.unpin();
  instruction_ = *pc();
  instruction_.opcode = as_compiled(instruction_.opcode);
  guard_last_load();
  if (trace.position.is_before_join) {
    if (join_version(*this)) {
      has_ended_ = true;
      return;
    }
    trace.position = {trace.position.place};
    frames_written_ = 0;
  }
  slots.unpin();
  if (instruction_.opcode == Opcode::Heat) {
    // A run that goes on for long passes through a loop, or a call that is not inlined.
    if (activation().depth == 0 || pc() != activation().function.code.data() ||
        activation().graph.is_join(pc())) {
      poll_for_interruption(*this);
    }
    next();
  } else if (instruction_.opcode == Opcode::Return) {
    translate_return(*this);
  } else if (!translate_call(*this) && !translate_quickly()) {
    translate_generally(*this);
  }
}

/// A loaded value that is no object is worth a guard at once, since it then needs no counting.
void Translator::guard_last_load() {
  const std::optional<Register> loaded = std::exchange(last_load_, std::nullopt);
  if (!loaded || !trace.state[*loaded].form.is(Kind::Any)) {
    return;
  }
  if (const Form form = slots.likely({loaded}); !form.may_be_object()) {
    slots.guard(slots.word({loaded}), {}, form, trace.position);
    trace.state[*loaded].form = form;
  }
}

bool Translator::translate_quickly() {
  if (trace.position.misses >= Position::kMostMisses) {
    return false;
  }
  if (instruction_.use_of(0) == Use::Write && !reads_register(instruction_, instruction_.a)) {
    prepare_to_write(*a().slot);
  }
  return translate_variable(*this) || translate_arithmetic(*this) || translate_intrinsic(*this) ||
         translate_sequence(*this) || translate_tuple(*this) || translate_branch(*this) ||
         translate_loop(*this);
}

void Translator::follow(const Instruction* next) {
  if (const std::optional<Condition> jumps = std::exchange(pending_jump_, std::nullopt)) {
    const bool is_taken = next == pc()->target();
    trace.exit_if(is_taken ? x86::negateCond(*jumps) : *jumps,
                  position_of(is_taken ? pc() + 1 : pc()->target()));
    jump_if(is_taken);
  }
}

void Translator::stop() {
  trace.exit(trace.position);
  end();
}

Source Translator::right() const {
  return info_of(instruction_.opcode).payload == Payload::Constant
             ? Source{.constant = instruction_.payload}
             : c();
}

void Translator::prepare_to_write(Register written) {
  if (trace.position.misses == 0 && trace.state[written].may_own_object() &&
      !slots.likely({written}).may_be_object()) {
    if (trace.state[written].gp == kNoRegister) {
      as.mov(x86::rdx, Slots::memory_of(written));
      slots.guard(x86::rdx, {}, {Kind::Word});
      trace.state[written].form = {Kind::Word};
    } else {
      slots.expect({written}, {Kind::Word});
    }
  }
}

void Translator::finish_operands(std::optional<Register> spared) {
  // Those that are only borrowed go first, or letting go of the rest would have them counted.
  for (const bool is_first : {true, false}) {
    for_each_expiring(instruction_, [&](Register index) {
      if (slot(index) != spared && trace.state[slot(index)].is_borrowed() == is_first) {
        slots.drop(slot(index));
      }
    });
  }
}

bool Translator::yield(Slot result) {
  for_each_expiring(instruction_, [&](Register index) {
    if (trace.state[slot(index)].is_borrowed()) {
      slots.drop(slot(index));
    }
  });
  slots.define(*a().slot, result);
  finish_operands(a().slot);
  note_load(*a().slot);
  return next();
}

bool Translator::yield_owned(const Gp& word, Form form) {
  finish_operands();
  slots.define_owned(*a().slot, word, form);
  note_load(*a().slot);
  return next();
}

bool Translator::go_to(const Instruction* target) {
  trace.position = position_of(target);
  discard_dead(trace.state, trace.position.place);
  return true;
}

bool Translator::jump_if(Condition condition) {
  pending_jump_ = condition;
  return true;
}

bool Translator::end() {
  has_ended_ = true;
  return true;
}

void Translator::write_frames() {
  for (const Activation* call = &activation(); call->depth > frames_written_; call = call->caller) {
    as.store_word(frame_field(call->depth - 1, offsetof(Frame, pc)), address_of(*call->call));
    as.store_word(frame_field(call->depth, offsetof(Frame, function)), address_of(call->function));
    as.lea(x86::rax, Slots::memory_of(call->base));
    as.mov(frame_field(call->depth, offsetof(Frame, registers)), x86::rax);
    as.mov(frame_field(call->depth, offsetof(Frame, continuation)), 0);
  }
  frames_written_ = activation().depth;
}

void Translator::enter(Activation& callee) {
  frames_written_ = callee.depth == 0 ? 0 : frames_written_;
  ++calls_entered_;
  trace.state.resize(
      std::max<std::size_t>(trace.state.size(), callee.base + callee.function.register_count));
  trace.position.place.activation = &callee;
  go_to(callee.function.code.data());
}

void Translator::return_to_caller() {
  const Activation& callee = activation();
  frames_written_ = std::min(frames_written_, callee.depth - 1);
  --calls_entered_;
  trace.position.place.activation = callee.caller;
  go_to(callee.call + 1);
  trace.position.is_before_join |= callee.graph.has_several_returns();
}

}  // namespace polysetl::native
