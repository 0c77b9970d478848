#pragma once

#include "core/vm/interpreter.hpp"
#include "core/vm/set_order.hpp"

// The general form of each operator. Operands are references because a dialect's own operator may
// update them. On failure they are left as they were.
namespace polysetl {

/// It may build the result out of an operand that `reuse` allows.
Value apply_binary(Machine& machine, Op op, Value& left, Value& right, Reuse reuse = {});
bool apply_comparison(Machine& machine, Op op, Value& left, Value& right);
/// Extractions too.
Value apply_unary(Machine& machine, Op op, Value& operand);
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

/// The set order, if there is one and `value` is a set.
[[gnu::always_inline]] inline SetOrder* order_for(Machine& machine, const Value& value) {
  SetOrder* order = machine.interpreter().set_order();
  return order != nullptr && value.is_set() ? order : nullptr;
}

}  // namespace polysetl
