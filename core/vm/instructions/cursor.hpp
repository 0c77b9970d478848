#pragma once

#include "core/vm/interpreter.hpp"

// Each instruction is a function of a `Cursor`, named as its opcode is. All are inlined into the
// dispatch loop, where the cursor's fields become machine registers. So an instruction holds just
// its common case, and leaves the rest to a function that is not inlined.
#define POLYSETL_INLINE [[gnu::always_inline]] inline

// Unlike `[[likely]]`, this holds for each part of a compound condition.
#define POLYSETL_LIKELY(condition) (__builtin_expect(static_cast<long>(condition), 1) != 0)

namespace polysetl::instructions {

struct Cursor {
  Machine& machine;
  const Instruction* pc;
  Value* registers;

  [[nodiscard]] POLYSETL_INLINE Value& a() const { return registers[pc->a]; }
  [[nodiscard]] POLYSETL_INLINE Value& b() const { return registers[pc->b]; }
  [[nodiscard]] POLYSETL_INLINE Value& c() const { return registers[pc->c]; }
  [[nodiscard]] POLYSETL_INLINE std::span<Value> window() const { return {&c(), pc->count}; }

  /// The value in a register: moved out if this is its last use, and otherwise shared.
  [[nodiscard]] POLYSETL_INLINE Value fetch(Value& source, Instruction::Expiry operand) const {
    if (!source.is_object()) {
      return Value::from_immediate(source.bits());
    }
    return pc->expires(operand) ? std::move(source) : Value(source);
  }
  [[nodiscard]] POLYSETL_INLINE Value fetch_a() const { return fetch(a(), Instruction::kExpiresA); }
  [[nodiscard]] POLYSETL_INLINE Value fetch_b() const { return fetch(b(), Instruction::kExpiresB); }
  [[nodiscard]] POLYSETL_INLINE Value fetch_c() const { return fetch(c(), Instruction::kExpiresC); }

  /// These let go of an operand that has expired.
  POLYSETL_INLINE void finish_b() const {
    if (pc->expires(Instruction::kExpiresB)) {
      b().drop();
    }
  }
  POLYSETL_INLINE void finish_c() const {
    if (pc->expires(Instruction::kExpiresC)) {
      c().drop();
    }
  }
  POLYSETL_INLINE void finish_window() const {
    if (pc->expires(Instruction::kExpiresC)) {
      for (Value& value : window()) {
        value.drop();
      }
    }
  }

  /// If there is one, the quick forms must leave updates of sets and maps to the general forms.
  [[nodiscard]] POLYSETL_INLINE bool has_set_history() const {
    return machine.interpreter().set_history() != nullptr;
  }
  /// If there is one, they must likewise leave loops over sets, and choices from them.
  [[nodiscard]] POLYSETL_INLINE SetOrder* set_order() const {
    return machine.interpreter().set_order();
  }

  /// Must come before anything that can fail or call.
  POLYSETL_INLINE void save() const { machine.frame->pc = pc; }

  POLYSETL_INLINE void next() { ++pc; }
  POLYSETL_INLINE void yield(Value result) {
    a().overwrite(std::move(result));
    next();
  }
  POLYSETL_INLINE void yield_word(std::uint64_t word) { yield(Value::from_immediate(word)); }
  POLYSETL_INLINE void jump() { pc = pc->target(); }
  POLYSETL_INLINE void jump_if(bool condition) {
    if (condition) {
      // Keeps this a branch. As a conditional move, the next dispatch would have to wait for it.
      asm volatile("");
      jump();
    } else {
      next();
    }
  }
  POLYSETL_INLINE void branch(bool outcome) { jump_if(outcome == pc->sense); }

  /// Starts a call, whose result will go to `a`.
  POLYSETL_INLINE void enter(const Function& function, Value* first_register) {
    save();
    machine.push(function, first_register);
    registers = first_register;
    pc = function.code.data();
  }

  /// Runs the general form of an instruction, which takes the cursor's fields one by one so that
  /// they need never be in memory.
  template <auto general>
  POLYSETL_INLINE auto slowly() const {
    return outlined<general>(machine, pc, registers);
  }

 private:
  template <auto general>
  [[gnu::noinline]] static auto outlined(Machine& machine, const Instruction* pc,
                                         Value* registers) {
    const Cursor at{machine, pc, registers};
    at.save();
    return general(at);
  }
};

/// Defines an instruction that has no common case worth inlining.
#define POLYSETL_OUT_OF_LINE(name, general) \
  POLYSETL_INLINE void name(Cursor& at) {   \
    at.slowly<general>();                   \
    at.next();                              \
  }

/// Where an instruction finds its right operand.
enum class Right : bool { Register, Constant };

template <Right right>
POLYSETL_INLINE std::uint64_t right_word(const Cursor& at) {
  return right == Right::Register ? at.c().bits() : at.pc->payload;
}

POLYSETL_INLINE bool both_small(std::uint64_t left, std::uint64_t right) {
  return ((left | right) & 1) == 0;
}

POLYSETL_INLINE bool both_immediate_reals(std::uint64_t left, std::uint64_t right) {
  return Value::is_real_word(left & right);
}

}  // namespace polysetl::instructions
