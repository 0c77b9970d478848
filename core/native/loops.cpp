#include "core/native/layout.hpp"
#include "core/native/sequences.hpp"

// Counting loops, and loops over tuples, strings and sets. A path takes it that a loop goes on, and
// has an exit for its end.
namespace polysetl::native {
namespace {

Source state_of(Translator& at, Register index) {
  return {*at.a().slot + index};
}

bool expect_small_state(Translator& at, Register first, Register end) {
  for (Register index = first; index < end; ++index) {
    if (!at.slots.likely(state_of(at, index)).is(Kind::Small)) {
      return false;
    }
    at.slots.expect(state_of(at, index));
  }
  return true;
}

/// A bound that does not change is not worth a register.
asmjit::Operand bound_operand(Translator& at, Source source) {
  const Slot slot = at.slots.known(source);
  if (slot.is_stored && !slot.constant && slot.gp == kNoRegister) {
    return Slots::memory_of(*source.slot);
  }
  return at.slots.word_operand(source);
}

void end_loop_if(Translator& at, Condition condition) {
  at.trace.exit_if(condition, at.position_of(at.pc() + 1));
}

bool start_count(Translator& at) {
  if (!expect_small_state(at, 0, 3)) {
    return false;
  }
  const Gp first = at.slots.word(at.a());
  const asmjit::Operand step = bound_operand(at, state_of(at, 2));
  const Gp before = at.slots.fresh_word();
  at.as.mov(before, first);
  at.as.emit(x86::Inst::kIdSub, before, step);
  at.trace.exit_if(Condition::kOverflow, Miss::Unusual);
  return at.yield(in_register(before, {Kind::Small}));
}

bool next_count(Translator& at) {
  Assembler& as = at.as;
  const bool is_by_one = at.instruction().opcode == Opcode::NextCountUp;
  const std::int64_t seen_step = is_by_one ? 1 : at.slots.observed_integer(state_of(at, 2));
  if (seen_step == 0 || !expect_small_state(at, 0, is_by_one ? 2 : 3)) {
    return false;
  }
  at.prepare_to_write(*at.b().slot);
  const Gp counter = at.slots.counter(*at.a().slot);
  const Gp step = is_by_one ? Gp() : at.slots.word(state_of(at, 2));
  const Gp item = at.slots.fresh_word();
  const asmjit::Operand last = bound_operand(at, state_of(at, 1));
  if (is_by_one) {
    as.emit(x86::Inst::kIdCmp, counter, last);
    end_loop_if(at, Condition::kSignedGE);
    as.add(counter, Value::small(1).bits());
    as.mov(item, counter);
  } else {
    as.test(step, step);
    at.trace.exit_if(seen_step > 0 ? Condition::kSignedLE : Condition::kSignedGE, Miss::OtherForm);
    as.mov(item, counter);
    as.add(item, step);
    at.trace.exit_if(Condition::kOverflow, Miss::Unusual);
    as.emit(x86::Inst::kIdCmp, item, last);
    end_loop_if(at, seen_step > 0 ? Condition::kSignedGT : Condition::kSignedLT);
    as.mov(counter, item);
  }
  at.slots.define(*at.b().slot, in_register(item, {Kind::Small}));
  return at.jump_if(true);
}

bool start_each(Translator& at) {
  if (at.instruction().op != Op::EachMember || !at.slots.likely(at.b()).is(Kind::Tuple)) {
    return false;
  }
  at.slots.expect(at.b());
  at.prepare_to_write(*at.a().slot);
  at.prepare_to_write(*at.a().slot + 1);
  at.slots.move(*at.a().slot, at.b(), at.instruction().expires(Instruction::kExpiresB));
  at.slots.define(*at.a().slot + 1, Slot::of_constant(Value::small(0)));
  return at.next();
}

/// Steps past the next member of a set, and any holes before it.
Slot next_slot_of_set(Translator& at, const Gp& item, const Gp& set, const Gp& position) {
  Assembler& as = at.as;
  const Label again = as.newLabel();
  as.bind(again);
  as.mov(x86::eax, x86::dword_ptr(set, Layout::kSetEnd));
  as.add(x86::rax, x86::rax);
  as.cmp(position, x86::rax);
  end_loop_if(at, Condition::kSignedGE);
  // The position's word is twice the position.
  as.mov(item, x86::qword_ptr(set, position, 2, Layout::kSetSlots));
  as.add(position, Value::small(1).bits());
  as.compare_word(item, Value::hole().bits());
  as.je(again);
  return in_register(item);
}

Slot next_of_sequence(Translator& at, const Gp& item, const Gp& sequence, Kind kind,
                      const Gp& position) {
  at.as.mov(x86::rax, position);
  at.as.shr(x86::rax, 1);
  load_length(at.as, x86::rcx, sequence, kind);
  at.as.cmp(x86::rax, x86::rcx);
  end_loop_if(at, Condition::kUnsignedGE);
  at.as.add(position, Value::small(1).bits());
  return load_item(at.as, item, sequence, kind);
}

bool next_item(Translator& at) {
  const bool wants_key = at.instruction().opcode == Opcode::NextPair;
  const bool is_set = !wants_key && at.slots.likely(at.a()).is(Kind::Set);
  const std::optional<Kind> kind = is_set ? Kind::Set : guard_sequence(at, at.a());
  if (!kind || !expect_small_state(at, 1, 2)) {
    return false;
  }
  at.slots.expect(at.a(), {*kind});
  at.prepare_to_write(*at.b().slot);
  if (wants_key) {
    at.prepare_to_write(*at.c().slot);
  }
  const Gp whole = at.slots.word(at.a());
  const Gp position = at.slots.counter(*at.a().slot + 1);
  const Gp item = at.slots.fresh_word();
  const Gp key = wants_key ? at.slots.fresh_word() : Gp();
  // The item is borrowed from what is looped over, which must outlast the variables' old values.
  at.slots.store(*at.a().slot);
  const Slot found = is_set ? next_slot_of_set(at, item, whole, position)
                            : next_of_sequence(at, item, whole, *kind, position);
  if (wants_key) {
    at.as.mov(key, position);
    at.slots.define(*at.c().slot, in_register(key, {Kind::Small}));
  }
  at.slots.define(*at.b().slot, found);
  at.note_load(*at.b().slot);
  return at.jump_if(true);
}

}  // namespace

bool translate_loop(Translator& at) {
  switch (at.instruction().opcode) {
    case Opcode::StartCount:
      return start_count(at);
    case Opcode::NextCount:
    case Opcode::NextCountUp:
      return next_count(at);
    case Opcode::Iterate:
      return start_each(at);
    case Opcode::NextMember:
    case Opcode::NextPair:
      return next_item(at);
    default:
      return false;
  }
}

}  // namespace polysetl::native
