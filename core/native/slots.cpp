#include "core/native/slots.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "core/native/layout.hpp"
#include "core/value/number.hpp"

// The part of `Slots` that allocates registers and counts references.
namespace polysetl::native {

std::int8_t Slots::allocate(std::span<const std::int8_t> numbers, std::int8_t Slot::*field,
                            Uses& uses) {
  std::array<std::optional<Register>, kRegisterCount> holders;
  for (Register slot = 0; slot < state_.size(); ++slot) {
    if (state_[slot].*field != kNoRegister) {
      holders[state_[slot].*field] = slot;
    }
  }
  // A free one if there is any, and otherwise the one that was used longest ago.
  const std::int8_t number = std::ranges::min(numbers, {}, [&](std::int8_t candidate) {
    return uses[candidate] == clock_ || holders[candidate] ? uses[candidate] + 1 : 0;
  });
  assert(uses[number] != clock_ && "one instruction needs more registers than there are");
  if (const std::optional<Register> evicted = holders[number]) {
    if (state_[*evicted].gp == kNoRegister || state_[*evicted].xmm == kNoRegister) {
      store(*evicted);
    }
    state_[*evicted].*field = kNoRegister;
  }
  uses[number] = clock_;
  return number;
}

Gp Slots::fresh_word() {
  return x86::gpq(allocate(kGpNumbers, &Slot::gp, gp_uses_));
}

Xmm Slots::fresh_real() {
  return x86::xmm(allocate(kXmmNumbers, &Slot::xmm, xmm_uses_));
}

void Slots::box(const Gp& to, const Xmm& real) {
  as_.movq(to, real);
  as_.add(to, kRealOffsetPlace);
  as_.rol(to, kRealRotation);
  as_.lea(x86::ecx, x86::ptr(to, 1));
  as_.test(x86::cl, 3);
  // A real that needs an object is rare enough to be left to the interpreter.
  trace_.exit_if(Condition::kNotZero, Miss::Final);
}

Gp Slots::word(Source source) {
  const Slot slot = known(source);
  if (slot.gp != kNoRegister) {
    gp_uses_[slot.gp] = clock_;
    return x86::gpq(slot.gp);
  }
  const Gp word = fresh_word();
  if (!source.slot) {
    as_.mov(word, source.constant);
    return word;
  }
  if (slot.constant) {
    as_.mov(word, *slot.constant);
  } else if (slot.is_stored) {
    as_.mov(word, memory_of(*source.slot));
  } else {
    box(word, x86::xmm(slot.xmm));
  }
  state_[*source.slot].gp = static_cast<std::int8_t>(word.id());
  return word;
}

asmjit::Operand Slots::word_operand(Source source) {
  if (const auto constant = known(source).constant; constant && fits_immediate(*constant)) {
    return asmjit::Imm(static_cast<std::int64_t>(*constant));
  }
  return word(source);
}

void Slots::load_real(const Xmm& to, Register slot) {
  const Slot& held = state_[slot];
  assert(held.form.is(Kind::Real));
  if (held.constant) {
    as_.mov(x86::rax, std::bit_cast<std::uint64_t>(Value::real_in(*held.constant)));
  } else {
    if (held.gp != kNoRegister) {
      as_.mov(x86::rax, x86::gpq(held.gp));
    } else {
      as_.mov(x86::rax, memory_of(slot));
    }
    as_.ror(x86::rax, kRealRotation);
    as_.sub(x86::rax, kRealOffsetPlace);
  }
  as_.movq(to, x86::rax);
}

Xmm Slots::real(Source source) {
  const Slot slot = known(source);
  assert(slot.form.is_number());
  if (slot.xmm != kNoRegister) {
    xmm_uses_[slot.xmm] = clock_;
    return x86::xmm(slot.xmm);
  }
  const Xmm real = fresh_real();
  if (slot.constant) {
    const Value number = Value::from_immediate(*slot.constant);
    as_.mov(x86::rax, std::bit_cast<std::uint64_t>(to_real(number)));
    as_.movq(real, x86::rax);
  } else if (slot.form.is(Kind::Small)) {
    as_.mov(x86::rax, word(source));
    as_.sar(x86::rax, 1);
    // Clearing it first keeps the conversion from waiting for the register's last value.
    as_.xorps(real, real);
    as_.cvtsi2sd(real, x86::rax);
  } else {
    load_real(real, *source.slot);
    Slot& held = state_[*source.slot];
    held.xmm = static_cast<std::int8_t>(real.id());
    held.gp = held.is_stored ? kNoRegister : held.gp;
  }
  return real;
}

Gp Slots::counter(Register slot) {
  assert(state_[slot].form.is(Kind::Small));
  const Gp count = word({slot});
  state_[slot] = in_register(count, {Kind::Small});
  return count;
}

void Slots::if_object(const Gp& word, Form form, const std::function<void()>& emit) {
  if (!form.may_be_object()) {
    return;
  }
  const Label done = as_.newLabel();
  if (!form.is_object()) {
    test_for_object(word);
    as_.short_().jnz(done);
  }
  emit();
  as_.bind(done);
}

void Slots::retain(const Gp& word, Form form) {
  if_object(word, form, [&] { as_.inc(x86::dword_ptr(word, Layout::kReferences)); });
}

void Slots::release(const Gp& word, Form form) {
  const Label last = as_.newLabel();
  const Label done = as_.newLabel();
  if (!form.is_object()) {
    test_for_object(word);
    as_.short_().jnz(done);
  }
  as_.dec(x86::dword_ptr(word, Layout::kReferences));
  as_.jz(last);
  as_.bind(done);
  const Assembler::Aside aside(as_);
  as_.bind(last);
  around_call([&] {
    as_.lea(x86::rdi, x86::ptr(word, -Layout::kTag));
    as_.call_function(destroy);
  });
  as_.jmp(done);
}

void Slots::around_call(const std::function<void()>& emit_call) {
  std::vector<x86::Reg> held;
  const auto is_held = [&](std::int8_t number, std::int8_t Slot::*field, const Uses& uses) {
    return uses[number] == clock_ || std::ranges::find(state_, number, field) != state_.end();
  };
  for (const std::int8_t number : kGpNumbers) {
    if (!survives_calls(number) && is_held(number, &Slot::gp, gp_uses_)) {
      held.push_back(x86::gpq(number));
    }
  }
  for (const std::int8_t number : kXmmNumbers) {
    if (is_held(number, &Slot::xmm, xmm_uses_)) {
      held.push_back(x86::xmm(number));
    }
  }
  for (const x86::Reg& saved : held) {
    as_.emit(move_for(saved), spill_place(saved), saved);
  }
  emit_call();
  for (const x86::Reg& saved : held) {
    as_.emit(move_for(saved), saved, spill_place(saved));
  }
}

void Slots::store(Register slot) {
  Slot& held = state_[slot];
  if (held.is_stored) {
    return;
  }
  if (held.gp != kNoRegister) {
    retain(x86::gpq(held.gp), held.form);
    as_.mov(memory_of(slot), x86::gpq(held.gp));
  } else if (held.constant) {
    as_.store_word(memory_of(slot), *held.constant);
  } else {
    box(x86::rax, x86::xmm(held.xmm));
    as_.mov(memory_of(slot), x86::rax);
  }
  held.is_stored = true;
}

void Slots::store_below(Register end) {
  for (Register slot = 0; slot < end; ++slot) {
    store(slot);
  }
}

void Slots::store_borrowed() {
  for (Register slot = 0; slot < state_.size(); ++slot) {
    if (state_[slot].is_borrowed()) {
      store(slot);
    }
  }
}

Gp Slots::take(Source source, bool expires) {
  const Gp taken = word(source);
  const Slot slot = known(source);
  if (expires && slot.may_own_object()) {
    as_.store_word(memory_of(*source.slot), Value().bits());
    state_[*source.slot] = Slot::of_constant({});
    state_[*source.slot].is_stored = true;
    return taken;
  }
  retain(taken, slot.form);
  if (expires) {
    drop(*source.slot);
  }
  return taken;
}

void Slots::overwrite(Register slot, const Slot& value) {
  const Slot old = state_[slot];
  const Gp old_word = old.gp != kNoRegister ? x86::gpq(old.gp) : x86::rdx;
  if (old.gp == kNoRegister) {
    as_.mov(old_word, memory_of(slot));
  }
  store_borrowed();
  if (value.may_own_object()) {
    as_.mov(memory_of(slot), x86::gpq(value.gp));
  } else {
    as_.store_word(memory_of(slot), Value().bits());
  }
  state_[slot] = value;
  release(old_word, old.form);
}

void Slots::drop(Register slot) {
  if (state_[slot].form.may_be_object()) {
    define(slot, Slot::of_constant({}));
  }
}

void Slots::define(Register slot, Slot value) {
  assert(!value.is_stored);
  if (!state_[slot].may_own_object()) {
    state_[slot] = value;
    return;
  }
  // The old value may be all that keeps the new one alive.
  if (value.form.may_be_object()) {
    retain(x86::gpq(value.gp), value.form);
  }
  value.is_stored = value.form.may_be_object() || value.constant == Value().bits();
  overwrite(slot, value);
}

void Slots::define_owned(Register slot, const Gp& word, Form form) {
  Slot value = in_register(word, form);
  if (!form.may_be_object()) {
    return define(slot, value);
  }
  value.is_stored = true;
  if (state_[slot].may_own_object()) {
    return overwrite(slot, value);
  }
  as_.mov(memory_of(slot), word);
  state_[slot] = value;
}

void Slots::move(Register to, Source from, bool expires) {
  if (from.slot == to) {
    return;
  }
  const Slot source = known(from);
  if (source.constant) {
    return define(to, Slot::of_constant(Value::from_immediate(*source.constant)));
  }
  if (source.xmm != kNoRegister) {
    const Xmm original = real(from);
    const Xmm copy = fresh_real();
    as_.movaps(copy, original);
    return define(to, in_register(copy, source.magnitude));
  }
  if (expires && source.may_own_object()) {
    return define_owned(to, take(from, true), source.form);
  }
  const Gp original = word(from);
  Gp copy = original;
  if (from.slot) {
    copy = fresh_word();
    as_.mov(copy, original);
  }
  if (expires) {
    drop(*from.slot);
  }
  Slot value = in_register(copy, source.form);
  value.magnitude = source.magnitude;
  define(to, value);
}

}  // namespace polysetl::native
