#pragma once

#include "core/value/map.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/instructions/cursor.hpp"
#include "core/vm/operators.hpp"

// Instructions for an update that is safe to do in place only for some operands.
//
// While a value is updated in place, its variable is empty. That must not show, so no code of the
// program may run meanwhile, and nothing may fail half way. `CanUpdate` tells whether an operator
// keeps to that. In `s := s + a + b`, the first addition has to wait until `b` is known to be safe
// too, so `Postpone` notes it and `CatchUp` carries it out.
namespace polysetl::instructions {

/// Requires `left.is_object()`. If this holds, the result has the same type as `left`.
inline bool is_sure_to_succeed(Op op, const Value& left, const Value& right) {
  switch (op) {
    case Op::Add:
    case Op::Accumulate:
      return left.type() == right.type() && (left.is_string() || left.is_tuple() || left.is_set());
    case Op::Subtract:
    case Op::Modulo:
    case Op::Remainder:
      return left.is_set() && right.is_set();
    case Op::With:
    case Op::Append:
      return (left.is_set() || left.is_tuple()) && !right.is_undefined();
    case Op::Without:
      return left.is_set();
    case Op::WithoutKey:
      return left.is_set() && maps::all_pairs(left.as<Set>());
    default:
      return false;
  }
}

inline bool any_can_update(const Cursor& at) {
  return is_sure_to_succeed(at.pc->op, at.b(), at.c());
}

POLYSETL_INLINE void CanUpdate(Cursor& at) {
  at.branch(at.b().is_object() && at.slowly<any_can_update>());
}

/// The list is undefined while it is empty, and then a tuple of operands, each with its operator.
inline void postpone(const Cursor& at) {
  constexpr std::size_t kUsualLength = 6;
  if (at.a().is_undefined()) {
    at.a() = Tuple::reserve(kUsualLength);
  }
  tuples::push(at.a(), at.fetch_b());
  tuples::push(at.a(), Value::small(static_cast<std::int64_t>(at.pc->op)));
}

POLYSETL_OUT_OF_LINE(Postpone, postpone)

inline void catch_up(const Cursor& at) {
  Value list = std::move(at.b());
  Tuple& noted = Tuple::own(list);
  for (std::size_t index = 0; index < noted.size(); index += 2) {
    const auto op = static_cast<Op>(noted[index + 1].as_small());
    at.a() = apply_binary(at.machine, op, at.a(), noted[index], {.left = true, .right = true});
  }
}

POLYSETL_INLINE void CatchUp(Cursor& at) {
  if (at.b().is_object()) {
    at.slowly<catch_up>();
  }
  at.next();
}

}  // namespace polysetl::instructions
