#pragma once

#include "core/vm/interpreter.hpp"
#include "core/vm/set_order.hpp"

// The general form of each operator. The instructions handle the commonest operands by themselves,
// and come here for the rest. An operator is first offered to the set history, if there is one,
// then tried on the operands that the core knows, and last handed to the dialect.
//
// Operands are references because a dialect's own operator may update them. On failure they are
// left as they were.
namespace polysetl {

/// The set history, if there is one and `value` is a set.
[[gnu::always_inline]] inline SetHistory* history_for(Machine& machine, const Value& value) {
  SetHistory* history = machine.interpreter().set_history();
  return history != nullptr && value.is_set() ? history : nullptr;
}

namespace detail {
Value apply_unwatched(Machine& machine, Op op, Value& left, Value& right, Reuse reuse);
}  // namespace detail

/// It may build the result out of an operand that `reuse` allows.
[[gnu::always_inline]] inline Value apply_binary(Machine& machine, Op op, Value& left, Value& right,
                                                 Reuse reuse = {}) {
  if (&left == &right) {
    reuse = {};
  }
  if (op == Op::Accumulate && !left.is_undefined()) {
    op = Op::Add;
  }
  if (SetHistory* history = machine.interpreter().set_history();
      history != nullptr && (left.is_set() || op == Op::SubsetsOfSize)) {
    if (Value result = history->binary(op, left, right, reuse); !result.is_hole()) {
      return result;
    }
  }
  return detail::apply_unwatched(machine, op, left, right, reuse);
}

/// The truth of `Op::Equivalent`.
bool equivalent(const Value& left, const Value& right);
bool apply_comparison(Machine& machine, Op op, Value& left, Value& right);

/// Extractions too.
Value apply_unary(Machine& machine, Op op, Value& operand);

/// The domain of `map`, or a smaller set that has `key` exactly when the domain does.
Value domain_at(Machine& machine, Value& map, const Value& key);

/// The truth of a condition that is not a truth value.
bool apply_test(Machine& machine, Value& condition);
Value make_set(Machine& machine, std::span<Value> members);

/// An operand, some more, and perhaps a last: the operands of any primitive.
struct OperandList {
  Value& first;
  std::span<Value> more = {};
  Value* last = nullptr;
};

/// Hands a primitive to the dialect of the running code.
Value ask_dialect(Machine& machine, Op op, OperandList operands);

}  // namespace polysetl
