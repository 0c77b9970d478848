#pragma once

#include <functional>

#include "core/value/string.hpp"
#include "core/vm/instructions/calls.hpp"
#include "core/vm/operators.hpp"

// Instructions for arithmetic, and for operators in general. The quick cases work on the words
// themselves: the word of a small integer is twice its value, and overflows exactly when the value
// does.
//
// An instruction that meets two reals rewrites its own opcode to a form that expects them, and that
// form changes it back when it meets anything else. So neither kind of number tests for the other.
namespace polysetl::instructions {

template <Right right>
POLYSETL_INLINE void any_binary(const Cursor& at) {
  const Instruction& instruction = *at.pc;
  const bool reuses_b = instruction.expires(Instruction::kExpiresB);
  const bool replaces_b = instruction.a == instruction.b && !instruction.updates_part;
  Value result;
  if constexpr (right == Right::Register) {
    result = apply_binary(at.machine, instruction.op, at.b(), at.c(),
                          {reuses_b, instruction.expires(Instruction::kExpiresC), replaces_b,
                           instruction.a == instruction.c});
    at.finish_c();
  } else if (Value constant = Value::from_bits(instruction.payload); instruction.constant_is_left) {
    result = apply_binary(at.machine, instruction.op, constant, at.b(),
                          {.right = reuses_b, .replaces_right = replaces_b});
  } else {
    result = apply_binary(at.machine, instruction.op, at.b(), constant,
                          {.left = reuses_b, .replaces_left = replaces_b});
  }
  at.finish_b();
  at.a() = std::move(result);
}

template <Right right>
POLYSETL_INLINE void binary(Cursor& at) {
  if (at.pc->constant_is_left || !enter_overloading<right>(at)) {
    at.slowly<any_binary<right>>();
    at.next();
  }
}

struct Sum {
  using OnReals = std::plus<double>;
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    return !__builtin_add_overflow(left, right, &result);
  }
};

struct Difference {
  using OnReals = std::minus<double>;
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    return !__builtin_sub_overflow(left, right, &result);
  }
};

struct Product {
  using OnReals = std::multiplies<double>;
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    return !__builtin_mul_overflow(left >> 1, right, &result);
  }
};

struct Quotient {
  using OnReals = std::divides<double>;
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    if (right <= 0) {
      return false;
    }
    result = left / right * 2;
    return true;
  }
};

/// Serves `Op::Remainder` too, since the two differ only for a negative dividend.
struct Residue {
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    if (left < 0 || right <= 0) {
      return false;
    }
    // Many processors divide 32 bits much faster than 64.
    result = POLYSETL_LIKELY((left | right) >> 32 == 0)
                 ? static_cast<std::uint32_t>(left) % static_cast<std::uint32_t>(right)
                 : left % right;
    return true;
  }
};

template <class IsBetter>
struct Extreme {
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    result = IsBetter()(right, left) ? right : left;
    return true;
  }
};

/// Text is often built a few characters at a time.
template <Right right>
POLYSETL_INLINE bool appends_short_string(Cursor& at) {
  const std::uint64_t word = right_word<right>(at);
  if (at.pc->a != at.pc->b || at.pc->constant_is_left || !Value::is_short_string(word) ||
      !at.b().is_string()) {
    return false;
  }
  at.save();
  if (const Value suffix = Value::from_immediate(word);
      suffix.short_length() == 1 && at.b().is_object()) {
    LongString::own(at.b(), 1).push(static_cast<char>(suffix.short_bytes()));
  } else {
    strings::append(at.b(), suffix);
  }
  at.next();
  return true;
}

/// Stores a real result, unless it needs the general form.
POLYSETL_INLINE bool yield_real(Cursor& at, double number) {
  const std::uint64_t word = Value::rotate_real(number);
  if (POLYSETL_LIKELY(Value::is_everyday_real_word(word)) || number == 0) {
    at.yield_word(word);
    return true;
  }
  return false;
}

POLYSETL_INLINE bool is_number_word(std::uint64_t word) {
  return (word & 1) == 0 || Value::is_real_word(word);
}

POLYSETL_INLINE double number_in(std::uint64_t word) {
  return (word & 1) == 0 ? static_cast<double>(static_cast<std::int64_t>(word) >> 1)
                         : Value::real_in(word);
}

template <class Operation, Right right>
POLYSETL_INLINE bool yields_small(Cursor& at) {
  const std::uint64_t left_word = at.b().bits();
  const std::uint64_t other_word = right_word<right>(at);
  std::int64_t result = 0;
  if (POLYSETL_LIKELY(both_small(left_word, other_word)) &&
      POLYSETL_LIKELY(Operation::on_words(static_cast<std::int64_t>(left_word),
                                          static_cast<std::int64_t>(other_word), result))) {
    at.yield_word(result);
    return true;
  }
  return false;
}

template <class Operation, Right right>
POLYSETL_INLINE void on_integers(Cursor& at) {
  if (!yields_small<Operation, right>(at)) {
    binary<right>(at);
  }
}

template <class Operation, Right right>
POLYSETL_INLINE void on_numbers(Cursor& at, Opcode for_reals) {
  if (yields_small<Operation, right>(at)) {
    return;
  }
  const std::uint64_t left_word = at.b().bits();
  const std::uint64_t other_word = right_word<right>(at);
  if (both_immediate_reals(left_word, other_word)) {
    at.pc->opcode = for_reals;
  }
  if (is_number_word(left_word) && is_number_word(other_word) &&
      !both_small(left_word, other_word) &&
      yield_real(at, typename Operation::OnReals()(number_in(left_word), number_in(other_word)))) {
    return;
  }
  if (!std::is_same_v<Operation, Sum> || !appends_short_string<right>(at)) {
    binary<right>(at);
  }
}

/// Given anything but reals, it restores the opcode `for_numbers` and does not advance, so the same
/// instruction runs again in that form.
template <class Operation, Right right>
POLYSETL_INLINE void on_reals(Cursor& at, Opcode for_numbers) {
  const std::uint64_t left_word = at.b().bits();
  const std::uint64_t other_word = right_word<right>(at);
  if (!POLYSETL_LIKELY(both_immediate_reals(left_word, other_word)) ||
      !yield_real(at, typename Operation::OnReals()(Value::real_in(left_word),
                                                    Value::real_in(other_word)))) {
    at.pc->opcode = for_numbers;
  }
}

POLYSETL_INLINE void Binary(Cursor& at) {
  binary<Right::Register>(at);
}

#define POLYSETL_ON_NUMBERS(name, Operation)                         \
  POLYSETL_INLINE void name(Cursor& at) {                            \
    on_numbers<Operation, Right::Register>(at, Opcode::name##Real);  \
  }                                                                  \
  POLYSETL_INLINE void name##K(Cursor& at) {                         \
    on_numbers<Operation, Right::Constant>(at, Opcode::name##RealK); \
  }                                                                  \
  POLYSETL_INLINE void name##Real(Cursor& at) {                      \
    on_reals<Operation, Right::Register>(at, Opcode::name);          \
  }                                                                  \
  POLYSETL_INLINE void name##RealK(Cursor& at) {                     \
    on_reals<Operation, Right::Constant>(at, Opcode::name##K);       \
  }
POLYSETL_ON_NUMBERS(Add, Sum)
POLYSETL_ON_NUMBERS(Subtract, Difference)
POLYSETL_ON_NUMBERS(Multiply, Product)
POLYSETL_ON_NUMBERS(Divide, Quotient)
#undef POLYSETL_ON_NUMBERS

#define POLYSETL_ON_INTEGERS(name, Operation)    \
  POLYSETL_INLINE void name(Cursor& at) {        \
    on_integers<Operation, Right::Register>(at); \
  }                                              \
  POLYSETL_INLINE void name##K(Cursor& at) {     \
    on_integers<Operation, Right::Constant>(at); \
  }
POLYSETL_ON_INTEGERS(IntegerDivide, Quotient)
POLYSETL_ON_INTEGERS(Modulo, Residue)
POLYSETL_ON_INTEGERS(Minimum, Extreme<std::less<>>)
POLYSETL_ON_INTEGERS(Maximum, Extreme<std::greater<>>)
#undef POLYSETL_ON_INTEGERS

POLYSETL_INLINE void any_unary(const Cursor& at) {
  Value result = apply_unary(at.machine, at.pc->op, at.b());
  at.finish_b();
  at.a() = std::move(result);
}

POLYSETL_OUT_OF_LINE(Unary, any_unary)

POLYSETL_INLINE void Negate(Cursor& at) {
  const std::uint64_t word = at.b().bits();
  std::int64_t result = 0;
  if (at.b().is_small() && Difference::on_words(0, static_cast<std::int64_t>(word), result)) {
    return at.yield_word(result);
  }
  if (!Value::is_real_word(word) || !yield_real(at, -Value::real_in(word))) {
    Unary(at);
  }
}

}  // namespace polysetl::instructions
