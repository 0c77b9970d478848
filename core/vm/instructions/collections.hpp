#pragma once

#include "core/value/set.hpp"
#include "core/vm/instructions/arithmetic.hpp"

// Instructions for the commonest operators on sets, tuples and strings. Most of their work is an
// update in place, such as `s with:= x`, which the compiler gives the same register as operand and
// result. Each falls back on the general operator for anything else.
namespace polysetl::instructions {

/// Serves `Op::Append` too.
POLYSETL_INLINE void With(Cursor& at) {
  Value& whole = at.b();
  if (at.pc->c == at.pc->b || at.c().is_undefined()) [[unlikely]] {
    return Binary(at);
  }
  if (whole.is_tuple() && at.pc->a == at.pc->b) {
    at.save();
    tuples::push(whole, at.fetch_c());
    return at.next();
  }
  if (!whole.is_set() || at.has_set_history()) [[unlikely]] {
    return Binary(at);
  }
  at.save();
  if (at.pc->a == at.pc->b) {
    Set::insert(whole, at.fetch_c());
    return at.next();
  }
  Value set = at.fetch_b();
  Set::insert(set, at.fetch_c());
  at.yield(std::move(set));
}

POLYSETL_INLINE void Without(Cursor& at) {
  if (at.pc->a != at.pc->b || at.pc->c == at.pc->b || !at.b().is_set() || at.c().is_undefined() ||
      at.has_set_history()) {
    return Binary(at);
  }
  at.save();
  Set::erase(at.b(), at.c());
  at.finish_c();
  at.next();
}

inline void add_tuple_of_one(const Cursor& at) {
  Value tuple = tuples::make({at.c()});
  if (at.pc->c != at.pc->b) {
    at.finish_c();
  }
  const Reuse reuse{at.pc->expires(Instruction::kExpiresB), true, at.pc->a == at.pc->b, false};
  Value result = apply_binary(at.machine, at.pc->op, at.b(), tuple, reuse);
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

POLYSETL_INLINE void Extract(Cursor& at) {
  if (at.pc->op == Op::TakeAny && at.b().is_set() && !at.b().as<Set>().empty() &&
      at.set_order() == nullptr) {
    at.save();
    return at.yield(Set::take_front(at.b()));
  }
  if (!at.b().is_tuple() || at.pc->op == Op::TakeAny) {
    return Unary(at);
  }
  at.save();
  at.yield(at.pc->op == Op::TakeFirst ? tuples::take_front(at.b()) : tuples::take_back(at.b()));
}

inline void any_domain_at(const Cursor& at) {
  Value keys = domain_at(at.machine, at.b(), at.c());
  at.finish_b();
  at.finish_c();
  at.a() = std::move(keys);
}

POLYSETL_OUT_OF_LINE(DomainAt, any_domain_at)

POLYSETL_INLINE void Size(Cursor& at) {
  const Value& whole = at.b();
  std::size_t size = 0;
  if (whole.is_tuple()) [[likely]] {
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
