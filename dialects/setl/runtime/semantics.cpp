#include "dialects/setl/runtime/semantics.hpp"

#include <cmath>
#include <optional>

#include "core/value/compare.hpp"
#include "core/value/number.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"
#include "dialects/setl/runtime/printer.hpp"
#include "dialects/setl/runtime/subscripts.hpp"

namespace polysetl::setl {
namespace {

/// Negative, zero or positive; or nothing, if the first parts that differ have no order.
std::optional<int> order_between(const Value& left, const Value& right) {
  if (left.is_number() && right.is_number()) {
    return compare_numbers(left, right);
  }
  if (left.is_string() && right.is_string()) {
    return left.as_string().compare(right.as_string());
  }
  if (!left.is_tuple() || !right.is_tuple()) {
    return std::nullopt;
  }
  const Tuple& one = left.as<Tuple>();
  const Tuple& other = right.as<Tuple>();
  for (std::size_t index = 0; index < one.size() && index < other.size(); ++index) {
    const std::optional<int> order =
        with_stack_room([&] { return order_between(one[index], other[index]); });
    if (order != 0) {
      return order;
    }
  }
  return three_way(one.size(), other.size());
}

std::optional<Value> apply_ordering(Op op, const Value& left, const Value& right) {
  const std::optional<int> order = order_between(left, right);
  if (!order) {
    return std::nullopt;
  }
  switch (op) {
    case Op::Minimum:
      return *order <= 0 ? left : right;
    case Op::Maximum:
      return *order >= 0 ? left : right;
    case Op::Less:
      return Value::boolean(*order < 0);
    case Op::LessEqual:
      return Value::boolean(*order <= 0);
    case Op::Greater:
      return Value::boolean(*order > 0);
    default:
      return Value::boolean(*order >= 0);
  }
}

/// Adding a value to om yields that value, if its type has a zero or an empty one.
std::optional<Value> start_accumulating(const Value& first) {
  const bool has_identity =
      first.is_number() || first.is_string() || first.is_tuple() || first.is_set();
  return has_identity ? std::optional(first) : std::nullopt;
}

std::optional<Value> join_as_text(Interpreter& interpreter, const Value& left, const Value& right) {
  if (!left.is_string() && !right.is_string()) {
    return std::nullopt;
  }
  Value joined = to_text(interpreter, left);
  strings::append(joined, to_text(interpreter, right));
  return joined;
}

std::optional<Value> apply_to_numbers(Op op, const Value& left, const Value& right) {
  const bool are_integers = left.is_integer() && right.is_integer();
  if (op == Op::Modulo && are_integers && integers::sign(right) < 0) {
    return integers::modulo(left, right);
  }
  if (op == Op::Power) {
    return real_or_infinity(std::pow(to_real(left), to_real(right)));
  }
  if (op == Op::Divide && !are_integers) {
    return real_or_infinity(to_real(left) / to_real(right));
  }
  return std::nullopt;
}

std::optional<Value> apply_in_setl(Runtime& runtime, Op op, std::span<Value> operands) {
  const Value& first = operands.front();
  const Value& last = operands.back();
  switch (op) {
    case Op::Add:
      return join_as_text(runtime.interpreter, first, last);
    case Op::Accumulate:
      return start_accumulating(last);
    case Op::Divide:
    case Op::Modulo:
    case Op::Power:
      return first.is_number() && last.is_number() ? apply_to_numbers(op, first, last)
                                                   : std::nullopt;
    case Op::Minimum:
    case Op::Maximum:
    case Op::Less:
    case Op::LessEqual:
    case Op::Greater:
    case Op::GreaterEqual:
      return apply_ordering(op, first, last);
    case Op::With:
      // Adding om changes nothing.
      return first.is_set() || first.is_tuple() ? std::optional(first) : std::nullopt;
    case Op::MakeSet:
      return Value();
    case Op::Unpack:
      return first.is_undefined() ? std::optional(tuples::make({})) : std::nullopt;
    case Op::Element:
    case Op::Slice:
      return get_subscripted(runtime.patterns, op, first, operands.subspan(1));
    case Op::PutElement:
    case Op::PutSlice:
      return put_subscripted(runtime.patterns, part_of(op), operands.front(),
                             operands.subspan(1, operands.size() - 2), last)
                 ? std::optional(Value())
                 : std::nullopt;
    default:
      return std::nullopt;
  }
}

}  // namespace

Value real_or_infinity(double number) {
  return std::isinf(number) ? Value::real(number) : finite_real(number);
}

Value SetlSemantics::operate(Interpreter& interpreter, Op op, std::span<Value> operands) {
  std::optional<Value> result = apply_in_setl(runtime_, op, operands);
  return result ? std::move(*result) : Semantics::operate(interpreter, op, operands);
}

Value SetlSemantics::non_finite(double result) const {
  return real_or_infinity(result);
}

Value SetlSemantics::missing_character(Op op) const {
  return is_extraction(op) ? Value() : Value::string("");
}

std::string SetlSemantics::spelling(Op op) const {
  switch (op) {
    case Op::IntegerDivide:
      return "div";
    case Op::Remainder:
      return "rem";
    case Op::InEquivalent:
      return "in";
    default:
      return SharedSemantics::spelling(op);
  }
}

std::string SetlSemantics::summarise(const Value& value) const {
  return SetlPrinter(runtime_.interpreter).summarise(value);
}

}  // namespace polysetl::setl
