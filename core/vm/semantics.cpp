#include "core/vm/semantics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/source/text.hpp"
#include "core/value/children.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"

namespace polysetl {
namespace {

bool is_non_map_set(const Value& value) {
  return value.is_set() && !maps::all_pairs(value.as<Set>());
}

Fault not_a_map(const Value& set) {
  const auto misfit = std::ranges::find_if_not(set.as<Set>(), is_pair);
  return {Fault::Code::NotAMap,
          "this set is used as a map, but has a member that is not a pair",
          {{"member", *misfit}, {"set", set}}};
}

bool is_sequence(const Value& value) {
  return value.is_tuple() || value.is_string();
}

std::size_t length_of(const Value& sequence) {
  return sequence.is_tuple() ? sequence.as<Tuple>().size() : sequence.as_string().size();
}

std::vector<Fault::Operand> part_operands(Op op, Values operands) {
  std::vector<Fault::Operand> shown = {{"value", operands[0]}};
  for (std::size_t index = 1; index < operands.size(); ++index) {
    const bool is_new_value = is_put(op) && index + 1 == operands.size();
    shown.push_back({is_new_value ? "new part" : "index", operands[index]});
  }
  return shown;
}

}  // namespace

Value Semantics::operate(Interpreter& /*interpreter*/, Op op, std::span<Value> operands) {
  throw explain(op, operands);
}

Value Semantics::non_finite(double result) const {
  return finite_real(result);
}

std::string Semantics::spelling(Op op) const {
  using Row = std::pair<Op, std::string_view>;
  static constexpr auto kSigns = std::to_array<Row>({{Op::Add, "+"},
                                                     {Op::Accumulate, "+"},
                                                     {Op::Subtract, "-"},
                                                     {Op::Negate, "-"},
                                                     {Op::Multiply, "*"},
                                                     {Op::Divide, "/"},
                                                     {Op::Power, "**"}});
  const auto row = std::ranges::find(kSigns, op, &Row::first);
  return std::string(row != kSigns.end() ? row->second : name_of(op));
}

std::string Semantics::describe_type(const Value& value) const {
  // These are in the order of `Type`. The types after them have a name for each class or kind.
  static constexpr std::array kNames = {"an undefined value", "an integer", "a real",
                                        "a truth value",      "a string",   "an atom",
                                        "a procedure",        "a tuple",    "a set"};
  static_assert(kNames.size() == static_cast<std::size_t>(Type::Record));
  switch (value.type()) {
    case Type::Record:
      return "an object of class " + value.as<Record>().shape().name();
    case Type::Cells:
      return fmt::format("a {}", value.as<Cells>().kind().name);
    case Type::Extension:
      return std::string(value.as<Extension>().type_name());
    default:
      return kNames[static_cast<std::size_t>(value.type())];
  }
}

std::string Semantics::summarise(const Value& value) const {
  return Printer().summarise(value);
}

void Semantics::annotate(Diagnostic& /*report*/, const Fault& /*fault*/, Op /*op*/,
                         std::string_view /*native*/) const {}

Fault Semantics::needs(std::string_view wanted, const Value& found, Fault::Code code) const {
  Fault fault =
      wrong_type(fmt::format("{}, not {}", wanted, describe_type(found)), {{"value", found}});
  fault.code = code;
  return fault;
}

Fault Semantics::explain(Op op, Values operands) const {
  using enum Fault::Code;
  const Value& first = operands[0];
  const bool wants_map = op == Op::Domain || op == Op::Range || op == Op::WithoutKey ||
                         op == Op::EachPair || op == Op::EachImageSet;
  if (wants_map && is_non_map_set(first)) {
    return not_a_map(first);
  }
  if (op >= Op::Element && op <= Op::PutFlatImages) {
    return explain_part(op, operands);
  }
  switch (op) {
    case Op::EachMember:
      return needs("an iterator needs a set, tuple or string", first, NotIterable);
    case Op::EachPair:
      return needs("this iterator needs a map, tuple or string", first, NotIterable);
    case Op::EachImageSet:
      return needs("this iterator needs a map", first, NotIterable);
    case Op::Count:
      return needs("a range needs integers",
                   *std::ranges::find_if_not(operands, &Value::is_integer));
    case Op::Test:
      return needs("a condition needs a truth value", first, NotACondition);
    case Op::Unpack:
      return needs("only a tuple can be taken apart", first, NotATuple);
    case Op::Call:
      return needs("only a procedure can be called", first, NotCallable);
    case Op::MakeSet:
      return wrong_value("a set cannot have an undefined member");
    default:
      break;
  }
  if (operands.size() == 2) {
    return explain_binary(op, first, operands[1]);
  }
  return {WrongOperands,
          fmt::format("cannot apply '{}' to {}", spelling(op), describe_type(first)),
          {{"operand", first}}};
}

Fault Semantics::explain_binary(Op op, const Value& left, const Value& right) const {
  std::vector<Fault::Operand> shown = {{"left", left}, {"right", right}};
  const bool integral = left.is_integer() && right.is_integer();
  if ((op == Op::Divide && left.is_number() && right.is_number()) ||
      ((op == Op::IntegerDivide || op == Op::Modulo || op == Op::Remainder) && integral)) {
    return {Fault::Code::DivisionByZero, "division by zero", std::move(shown)};
  }
  if (op == Op::Power && integral) {
    return wrong_value("an integer cannot be raised to a negative power", std::move(shown));
  }
  const Value& other = left.is_integer() ? right : left;
  if ((left.is_integer() || right.is_integer()) &&
      ((op == Op::Multiply && is_sequence(other)) || (op == Op::SubsetsOfSize && other.is_set()))) {
    return wrong_value(fmt::format("the count for '{}' cannot be negative", spelling(op)),
                       std::move(shown));
  }
  if (op == Op::With && left.is_set()) {
    return wrong_value("a set cannot have an undefined member", std::move(shown));
  }
  return {Fault::Code::WrongOperands,
          fmt::format("cannot apply '{}' to {} and {}", spelling(op), describe_type(left),
                      describe_type(right)),
          std::move(shown)};
}

Fault Semantics::explain_part(Op op, Values operands) const {
  const Op part = is_put(op) ? part_of(op) : op;
  const Value& whole = operands[0];
  const Values keys = operands.subspan(1, operands.size() - (is_put(op) ? 2 : 1));
  const bool is_images = part == Op::Images || part == Op::FlatImages;
  const std::string what = describe_type(whole);
  const auto with_operands = [&](auto cause_or_code, std::string message) {
    return Fault(cause_or_code, std::move(message), part_operands(op, operands));
  };
  using enum Fault::Cause;

  if (whole.is_set() && part != Op::Slice) {
    if ((part == Op::Element || part == Op::Images) && is_non_map_set(whole)) {
      return not_a_map(whole);
    }
    if (is_put(op) && is_images && !operands.back().is_set()) {
      return needs("an image set must be a set", operands.back());
    }
    return with_operands(WrongValue, "the key of a map cannot be undefined");
  }
  if (is_images) {
    return with_operands(WrongType, fmt::format("only a map has image sets, not {}", what));
  }
  if (!is_sequence(whole)) {
    const std::string_view action = part == Op::Slice ? "slice"
                                    : is_put(op)      ? "assign to a part of"
                                                      : "index or call";
    return with_operands(WrongType, fmt::format("cannot {} {}", action, what));
  }
  if (part != Op::Slice && keys.size() != 1) {
    return with_operands(WrongType, fmt::format("{} takes one index, not {}", what, keys.size()));
  }
  if (const auto key = std::ranges::find_if_not(keys, &Value::is_integer); key != keys.end()) {
    return with_operands(WrongType, fmt::format("an index of {} must be an integer, not {}", what,
                                                describe_type(*key)));
  }
  if (op == Op::PutSlice && operands.back().type() != whole.type()) {
    return with_operands(WrongType, fmt::format("a slice of {} cannot be replaced by {}", what,
                                                describe_type(operands.back())));
  }
  const Value& last = operands.back();
  if (is_put(op) && part != Op::Slice && whole.is_string() &&
      (!last.is_string() || last.as_string().size() != 1)) {
    return with_operands(WrongValue, "a character can be replaced only by one character");
  }
  return with_operands(
      part == Op::Slice ? Fault::Code::SliceOutOfRange : Fault::Code::IndexOutOfRange,
      fmt::format("this {} is out of range for {} of length {}",
                  part == Op::Slice ? "slice" : "index", what, length_of(whole)));
}

}  // namespace polysetl
