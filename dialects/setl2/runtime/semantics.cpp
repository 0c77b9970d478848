#include "dialects/setl2/runtime/semantics.hpp"

#include <algorithm>
#include <optional>

#include "core/value/number.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"
#include "dialects/setl2/runtime/printer.hpp"

namespace polysetl::setl2 {
namespace {

/// The keys with each negative one counted from the end. Yields nothing if that changes none of
/// them, or does not make them sound.
std::optional<std::vector<Value>> counted_from_end(Op part, const Value& whole, Values keys) {
  const auto is_negative = [](const Value& key) { return key.is_small() && key.as_small() < 0; };
  if ((!whole.is_tuple() && !whole.is_string()) || !std::ranges::all_of(keys, &Value::is_small) ||
      std::ranges::none_of(keys, is_negative)) {
    return std::nullopt;
  }
  const auto length = static_cast<std::int64_t>(whole.is_tuple() ? whole.as<Tuple>().size()
                                                                 : whole.as_string().size());
  std::vector<Value> counted;
  for (const Value& key : keys) {
    counted.push_back(is_negative(key) ? Value::small(length + 1 + key.as_small()) : key);
  }
  const std::int64_t first = counted[0].as_small();
  const std::int64_t last = part == Op::Slice && keys.size() == 2 ? counted[1].as_small() : length;
  const bool is_sound = first >= 1 && first <= last + 1 && last <= length;
  return is_sound && (part == Op::Slice || keys.size() == 1) ? std::optional(counted)
                                                             : std::nullopt;
}

std::optional<Value> apply_from_end(Machine& machine, Op op, std::span<Value> operands) {
  const Op part = is_put(op) ? part_of(op) : op;
  std::optional<std::vector<Value>> keys = counted_from_end(
      part, operands[0], operands.subspan(1, operands.size() - (is_put(op) ? 2 : 1)));
  if (!keys) {
    return std::nullopt;
  }
  if (!is_put(op)) {
    return get_part(machine, part, operands[0], *keys);
  }
  put_part(machine, part, operands[0], *keys, Value(operands.back()));
  return Value();
}

/// Whether the operands are a tuple or string, and an index too large for the core to take.
bool is_far_past_end(Values operands) {
  return (operands[0].is_tuple() || operands[0].is_string()) && operands.size() == 2 &&
         operands[1].is_integer() && integers::sign(operands[1]) > 0;
}

std::optional<Value> apply_leniently(Interpreter& interpreter, Op op, std::span<Value> operands) {
  Value& first = operands[0];
  switch (op) {
    case Op::Add:
      if (first.is_string() && !operands[1].is_undefined()) {
        Value joined = first;
        strings::append(joined, Value::string(to_text(interpreter, operands[1])));
        return joined;
      }
      return std::nullopt;
    case Op::Modulo:
      // The original's result for a negative divisor is the size of the floored remainder.
      if (first.is_integer() && operands[1].is_integer() && integers::sign(operands[1]) < 0) {
        return integers::modulo(integers::negate(first), operands[1]);
      }
      return std::nullopt;
    case Op::Power:
      return first.is_integer() && operands[1].is_integer() ? std::optional(Value::small(0))
                                                            : std::nullopt;
    case Op::With:
      return first.is_set() || first.is_tuple() ? std::optional(first) : std::nullopt;
    case Op::MakeSet:
      return Value();
    case Op::Arb:
      if (first.is_tuple()) {
        return tuples::component(first.as<Tuple>(), first.as<Tuple>().size() - 1);
      }
      return std::nullopt;
    case Op::TakeAny:
      if (first.is_tuple() || first.is_string()) {
        return apply_unary(interpreter.machine(), Op::TakeLast, first);
      }
      return std::nullopt;
    case Op::Element:
      return is_far_past_end(operands) ? Value()
                                       : apply_from_end(interpreter.machine(), op, operands);
    case Op::Slice:
    case Op::PutElement:
    case Op::PutSlice:
      return apply_from_end(interpreter.machine(), op, operands);
    default:
      return std::nullopt;
  }
}

}  // namespace

std::optional<Value> Setl2Semantics::apply_error_extension(Op op, Values operands) const {
  // As in the original, they serve no comparison, assignment or loop, and no faulty subscript of a
  // value that does have parts.
  const Value& first = operands[0];
  const bool is_part =
      op == Op::Slice || ((op == Op::Element || op == Op::Images) && operands.size() == 2);
  const bool is_served = is_part ? !first.is_tuple() && !first.is_string() && !first.is_set()
                                 : op < Op::Element && !is_comparison(op) && !is_extraction(op);
  const auto found = error_extensions_.find({op, op == Op::Slice && operands.size() == 2});
  if (!is_served || found == error_extensions_.end()) {
    return std::nullopt;
  }
  std::vector<Value> arguments(operands.begin(), operands.end());
  return interpreter_.call(*found->second, arguments);
}

Value Setl2Semantics::operate(Interpreter& interpreter, Op op, std::span<Value> operands) {
  std::optional<Value> result = apply_overloaded(interpreter, op, operands);
  if (!result) {
    result = apply_leniently(interpreter, op, operands);
  }
  if (!result && explain(op, operands).cause == Fault::Cause::WrongType) {
    result = apply_error_extension(op, operands);
  }
  return result ? std::move(*result) : Semantics::operate(interpreter, op, operands);
}

Value Setl2Semantics::missing_character(Op op) const {
  return is_extraction(op) ? Value::string("") : Value();
}

std::string Setl2Semantics::summarise(const Value& value) const {
  return Setl2Printer(interpreter_).summarise(value);
}

}  // namespace polysetl::setl2
