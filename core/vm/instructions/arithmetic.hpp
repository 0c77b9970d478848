#pragma once

#include <functional>

#include "core/value/set.hpp"
#include "core/value/string.hpp"
#include "core/vm/instructions/cursor.hpp"
#include "core/vm/operators.hpp"

// Instructions for the operators that yield a value. The quick cases work on the words themselves:
// the word of a small integer is twice its value, and overflows exactly when the value does.
namespace polysetl::instructions {

/// Where an instruction finds its right operand.
enum class Right : bool { Register, Constant };

template <Right right>
POLYSETL_INLINE std::uint64_t right_word(const Cursor& at) {
  return right == Right::Register ? at.c().bits() : at.pc->payload;
}

template <Right right>
void any_binary(const Cursor& at) {
  const Reuse reuse{at.pc->expires(Instruction::kExpiresB), at.pc->expires(Instruction::kExpiresC),
                    at.pc->a == at.pc->b, right == Right::Register && at.pc->a == at.pc->c};
  Value constant = right == Right::Constant ? Value::from_bits(at.pc->payload) : Value();
  // Text is often built a few characters at a time.
  if (const Value suffix = Value::from_bits(right_word<right>(at));
      at.pc->op == Op::Add && at.pc->a == at.pc->b && suffix.is_short_string() &&
      at.b().is_string()) {
    return strings::append(at.b(), suffix);
  }
  Value result = apply_binary(at.machine, at.pc->op, at.b(),
                              right == Right::Constant ? constant : at.c(), reuse);
  at.finish_b();
  at.finish_c();
  at.a() = std::move(result);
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
  using OnReals = void;
  static bool on_words(std::int64_t left, std::int64_t right, std::int64_t& result) {
    if (left < 0 || right <= 0) {
      return false;
    }
    // Many processors divide 32 bits much faster than 64.
    result = (left | right) >> 32 == 0
                 ? static_cast<std::uint32_t>(left) % static_cast<std::uint32_t>(right)
                 : left % right;
    return true;
  }
};

/// Infinities and NaNs have the same tag bits as zero, and must be left to the general form.
POLYSETL_INLINE bool is_finite_real_word(std::uint64_t word, double number) {
  return Value::is_real_word(word) && __builtin_fabs(number) < 1e100;
}

template <class Operation, Right right>
POLYSETL_INLINE void arithmetic(Cursor& at) {
  const std::uint64_t left_word = at.b().bits();
  const std::uint64_t other_word = right_word<right>(at);
  if (both_small(left_word, other_word)) [[likely]] {
    std::int64_t result = 0;
    if (Operation::on_words(static_cast<std::int64_t>(left_word),
                            static_cast<std::int64_t>(other_word), result)) [[likely]] {
      return at.yield(Value::from_immediate(result));
    }
  } else if constexpr (!std::is_void_v<typename Operation::OnReals>) {
    if (both_immediate_reals(left_word, other_word)) [[likely]] {
      const double number = typename Operation::OnReals()(real_in(left_word), real_in(other_word));
      if (const std::uint64_t word = Value::rotate_real(number); is_finite_real_word(word, number))
          [[likely]] {
        return at.yield(Value::from_immediate(word));
      }
    }
  }
  at.slowly<any_binary<right>>();
  at.next();
}

POLYSETL_INLINE void Binary(Cursor& at) {
  at.slowly<any_binary<Right::Register>>();
  at.next();
}

#define POLYSETL_ARITHMETIC(name, Operation)    \
  POLYSETL_INLINE void name(Cursor& at) {       \
    arithmetic<Operation, Right::Register>(at); \
  }                                             \
  POLYSETL_INLINE void name##K(Cursor& at) {    \
    arithmetic<Operation, Right::Constant>(at); \
  }
POLYSETL_ARITHMETIC(Add, Sum)
POLYSETL_ARITHMETIC(Subtract, Difference)
POLYSETL_ARITHMETIC(Multiply, Product)
POLYSETL_ARITHMETIC(Divide, Quotient)
POLYSETL_ARITHMETIC(Modulo, Residue)
#undef POLYSETL_ARITHMETIC

/// Serves `Op::Append` too.
POLYSETL_INLINE void With(Cursor& at) {
  Value& whole = at.b();
  if (at.pc->a == at.pc->b && whole.is_object() && !at.c().is_undefined()) [[likely]] {
    at.save();
    if (whole.is_tuple()) {
      tuples::push(whole, at.pc->c == at.pc->b ? whole : at.fetch_c());
      return at.next();
    }
    if (whole.is_set()) {
      Set::insert(whole, at.pc->c == at.pc->b ? whole : at.fetch_c());
      return at.next();
    }
  }
  Binary(at);
}

inline void add_tuple_of_one(const Cursor& at) {
  Value tuple = tuples::make({at.c()});
  if (at.pc->c != at.pc->b) {
    at.finish_c();
  }
  const Reuse reuse{at.pc->expires(Instruction::kExpiresB), true, at.pc->a == at.pc->b, false};
  Value result = apply_binary(at.machine, Op::Add, at.b(), tuple, reuse);
  at.finish_b();
  at.a() = std::move(result);
}

POLYSETL_INLINE void AddOne(Cursor& at) {
  if (at.pc->a == at.pc->b && at.pc->c != at.pc->b && at.b().is_tuple() && !at.c().is_undefined())
      [[likely]] {
    at.save();
    tuples::push(at.b(), at.fetch_c());
  } else {
    at.slowly<add_tuple_of_one>();
  }
  at.next();
}

inline void any_unary(const Cursor& at) {
  Value result = apply_unary(at.machine, at.pc->op, at.b());
  at.finish_b();
  at.a() = std::move(result);
}

POLYSETL_INLINE void Unary(Cursor& at) {
  at.slowly<any_unary>();
  at.next();
}

POLYSETL_INLINE void Extract(Cursor& at) {
  Unary(at);
}

POLYSETL_INLINE void Size(Cursor& at) {
  const Value& whole = at.b();
  std::size_t size = 0;
  if (whole.is_tuple()) {
    size = whole.as<Tuple>().size();
  } else if (whole.is_set()) {
    size = whole.as<Set>().size();
  } else if (whole.is_string()) {
    size = whole.as_string().size();
  } else {
    return Unary(at);
  }
  at.finish_b();
  at.yield(Value::small(static_cast<std::int64_t>(size)));
}

}  // namespace polysetl::instructions
