#include "balm/bit_strings.hpp"

#include <algorithm>
#include <string>

#include "core/value/compare.hpp"
#include "core/value/extension.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"

namespace polysetl::cdc {
namespace {

class BitString final : public Extension {
 public:
  explicit BitString(Value digits) : digits_(std::move(digits)) {}

  [[nodiscard]] const Value& digits() const { return digits_; }

  [[nodiscard]] std::string_view type_name() const override { return "a bit string"; }
  [[nodiscard]] int compare(const Extension& other) const override {
    return polysetl::compare(digits_, static_cast<const BitString&>(other).digits_);
  }
  [[nodiscard]] std::uint32_t hash() const override { return ~polysetl::hash(digits_); }
  [[nodiscard]] std::string spelling() const override {
    return digits_.as_string().empty() ? "NULB." : std::string(digits_.as_string()) + "B";
  }
  std::span<Value> children() override { return {&digits_, 1}; }

 private:
  Value digits_;
};

Value bits_or_undefined(Value digits) {
  return digits.is_string() ? make_bits(std::move(digits)) : Value();
}

Value bits_as_tuple(const Value& digits) {
  Value tuple = Tuple::reserve(digits.as_string().size());
  for (const char digit : digits.as_string()) {
    tuples::push(tuple, Value::boolean(digit == '1'));
  }
  return tuple;
}

std::optional<Value> apply_to_two(Machine& machine, Op op, const Value& left, const Value& right) {
  const bool is_repetition = op == Op::Multiply && (left.is_integer() || right.is_integer());
  if (!is_repetition && (!is_bits(left) || !is_bits(right) || op == Op::Multiply)) {
    return std::nullopt;
  }
  Value first = is_bits(left) ? digits_of(left) : left;
  Value second = is_bits(right) ? digits_of(right) : right;
  Value result = apply_binary(machine, op, first, second);
  return op == Op::In ? result : make_bits(std::move(result));
}

}  // namespace

Value make_bits(Value digits) {
  if (digits.as_string().size() == 1) {
    return Value::boolean(digits.as_string()[0] == '1');
  }
  return make_extension<BitString>(std::move(digits));
}

bool is_bits(const Value& value) {
  return value.is_boolean() || extension_cast<BitString>(value) != nullptr;
}

Value digits_of(const Value& bits) {
  return bits.is_boolean() ? Value::character(bits.is_true() ? '1' : '0')
                           : bits.as<BitString>().digits();
}

Value combine_bits(Logic logic, const Value& left, const Value& right) {
  const Value left_digits = digits_of(left);
  const Value right_digits = digits_of(right);
  std::string result(std::max(left_digits.as_string().size(), right_digits.as_string().size()),
                     '0');
  const auto bit_at = [&](std::string_view digits, std::size_t index) {
    const std::size_t padding = result.size() - digits.size();
    return index >= padding && digits[index - padding] == '1';
  };
  for (std::size_t index = 0; index < result.size(); ++index) {
    const bool first = bit_at(left_digits.as_string(), index);
    const bool second = bit_at(right_digits.as_string(), index);
    const bool bit =
        logic == Logic::And ? first && second : (first == (logic == Logic::Or)) || second;
    result[index] = bit ? '1' : '0';
  }
  return make_bits(Value::string(result));
}

std::optional<Value> apply_to_bits(Machine& machine, Op op, std::span<Value> operands) {
  if (op == Op::Add || op == Op::Multiply || op == Op::In) {
    const bool has_bits = is_bits(operands[0]) || is_bits(operands[1]);
    return has_bits ? apply_to_two(machine, op, operands[0], operands[1]) : std::nullopt;
  }
  if (!is_bits(operands[0])) {
    return std::nullopt;
  }
  Value digits = digits_of(operands[0]);
  switch (op) {
    case Op::Not:
      return combine_bits(Logic::Implies, operands[0], make_bits(Value::string("")));
    case Op::Size:
      return apply_unary(machine, op, digits);
    case Op::Arb:
      return bits_or_undefined(apply_unary(machine, op, digits));
    case Op::EachMember:
      return bits_as_tuple(digits);
    case Op::FlatElement:
    case Op::Slice:
      return bits_or_undefined(get_part(machine, op, digits, operands.subspan(1)));
    case Op::PutFlatElement:
    case Op::PutSlice:
      if (!is_bits(operands.back())) {
        return std::nullopt;
      }
      put_part(machine, part_of(op), digits, operands.subspan(1, operands.size() - 2),
               digits_of(operands.back()));
      operands[0] = make_bits(std::move(digits));
      return Value();
    default:
      return std::nullopt;
  }
}

}  // namespace polysetl::cdc
