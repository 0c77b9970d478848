#include "balm/semantics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "balm/bit_strings.hpp"
#include "balm/lists.hpp"
#include "balm/routines.hpp"
#include "balm/types.hpp"
#include "core/source/text.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"

namespace polysetl::cdc {
namespace {

struct RoutineName {
  Op op;
  std::string_view name;
  /// Empty where it is the name and a dot.
  std::string_view sign = {};
};

constexpr auto kRoutineNames = std::to_array<RoutineName>({
    {Op::Add, "PLS", "+"},
    {Op::Subtract, "MNS", "-"},
    {Op::Negate, "MNS", "-"},
    {Op::Multiply, "TMS", "*"},
    {Op::Divide, "DIV", "/"},
    {Op::Remainder, "REM", "//"},
    {Op::Power, "EXP", "**"},
    {Op::Minimum, "MIN"},
    {Op::Maximum, "MAX"},
    {Op::With, "WITH"},
    {Op::Without, "LESS"},
    {Op::WithoutKey, "LESF"},
    {Op::SubsetsOfSize, "NPOW", "NPOW"},
    {Op::Equal, "EQ"},
    {Op::NotEqual, "NE"},
    {Op::Less, "LT"},
    {Op::LessEqual, "LE"},
    {Op::Greater, "GT"},
    {Op::GreaterEqual, "GE"},
    {Op::In, "ELMT"},
    {Op::Superset, "INCS"},
    {Op::Not, "NOT"},
    {Op::Size, "NELT"},
    {Op::Arb, "ARB"},
    {Op::Powerset, "POW", "POW"},
    {Op::TakeAny, "FROM"},
    {Op::FlatElement, "OF"},
    {Op::Call, "OF"},
    {Op::FlatImages, "OFA"},
    {Op::Slice, "SUBSTR"},
    {Op::MakeSet, "AUGMENT"},
    {Op::Unpack, "HD"},
    {Op::Test, "IF"},
    {Op::EachMember, "NEXT"},
    {Op::Count, "NEXT"},
});

/// The usual causes of a value of the wrong type.
void add_advice_on_balm(Diagnostic& report, const Fault& fault) {
  if (fault.cause != Fault::Cause::WrongType) {
    return;
  }
  const bool is_call = fault.code == Fault::Code::NotCallable;
  for (const auto& [role, value] : fault.operands) {
    if (value.is_undefined()) {
      return report.notes.push_back(
          {is_call ? "is its name misspelt, or is it defined only by a later command?"
                   : "a variable is UNDEF until it is assigned; is a name misspelt?"});
    }
    if (is_call && (is_vector(value) || is_cons(value))) {
      return report.notes.push_back(
          {"an item of a vector is V[I], and a list is taken apart with HD and TL"});
    }
  }
}

std::optional<std::size_t> length_if_sequence(const Value& value) {
  if (value.is_tuple()) {
    return value.as<Tuple>().size();
  }
  return value.is_string() ? std::optional(value.as_string().size()) : std::nullopt;
}

/// Reading past the end yields what there is, and writing there extends a tuple.
std::optional<Value> slice_past_end(Machine& machine, Op op, std::span<Value> operands) {
  const Values keys = operands.subspan(1, operands.size() - (is_put(op) ? 2 : 1));
  const std::optional<std::size_t> length = length_if_sequence(operands[0]);
  if (!length || !std::ranges::all_of(keys, &Value::is_small) || keys[0].as_small() < 1 ||
      keys.back().as_small() < keys[0].as_small() - 1) {
    return std::nullopt;
  }
  const auto first = static_cast<std::size_t>(keys[0].as_small());
  Value from = Value::small(static_cast<std::int64_t>(std::min(first, *length + 1)));
  if (op == Op::Slice) {
    return get_part(machine, op, operands[0], {&from, 1});
  }
  if (!operands[0].is_tuple() || !operands.back().is_tuple()) {
    return std::nullopt;
  }
  tuples::keep(operands[0], 0, from.as_small() - 1);
  std::size_t index = first - 1;
  for (const Value& component : operands.back().as<Tuple>()) {
    tuples::assign(operands[0], index++, component);
  }
  return Value();
}

std::optional<Value> apply_to_others(Machine& machine, Op op, std::span<Value> operands) {
  Value& first = operands[0];
  switch (op) {
    case Op::Remainder:
      if (first.is_number() && operands[1].is_number() && to_real(operands[1]) != 0) {
        return finite_real(std::fmod(to_real(first), to_real(operands[1])));
      }
      return std::nullopt;
    case Op::WithoutKey:
      if (first.is_set()) {
        Value map = first;
        maps::remove_key(map, operands.subspan(1));
        return map;
      }
      return std::nullopt;
    case Op::With:
      return first.is_tuple() ? std::optional(first) : std::nullopt;
    case Op::Arb:
      if (Value one = Value::small(1); length_if_sequence(first)) {
        return get_part(machine, Op::FlatElement, first, {&one, 1});
      }
      return std::nullopt;
    case Op::TakeAny:
      return length_if_sequence(first) ? std::optional(apply_unary(machine, Op::TakeFirst, first))
                                       : std::nullopt;
    case Op::Slice:
    case Op::PutSlice:
      return slice_past_end(machine, op, operands);
    default:
      return std::nullopt;
  }
}

}  // namespace

std::string_view routine_name_of(Op op) {
  const auto* found =
      std::ranges::find(kRoutineNames, is_put(op) ? part_of(op) : op, &RoutineName::op);
  return found != kRoutineNames.end() ? found->name : std::string_view();
}

std::string_view sign_of_routine(std::string_view name) {
  const auto* found = std::ranges::find(kRoutineNames, name, &RoutineName::name);
  return found != kRoutineNames.end() ? found->sign : std::string_view();
}

Value SrtlSemantics::operate(Interpreter& interpreter, Op op, std::span<Value> operands) {
  std::optional<Value> result =
      spelling_.is_balm ? std::nullopt : apply_to_bits(interpreter.machine(), op, operands);
  if (!result) {
    result = apply_to_others(interpreter.machine(), op, operands);
  }
  if (!result) {
    throw explain(op, operands);
  }
  return std::move(*result);
}

std::string SrtlSemantics::spelling(Op op) const {
  if (op == Op::Size || op == Op::In) {
    return std::string(op == Op::Size ? info_of(spelling_.notation).size
                                      : info_of(spelling_.notation).member);
  }
  const auto* found = std::ranges::find(kRoutineNames, op, &RoutineName::op);
  if (found == kRoutineNames.end()) {
    return Semantics::spelling(op);
  }
  return found->sign.empty() ? fmt::format("{}{}", found->name, spelling_.is_balm ? "" : ".")
                             : std::string(found->sign);
}

std::string SrtlSemantics::describe_type(const Value& value) const {
  if (value.is_undefined() || (value.is_boolean() && spelling_.is_balm)) {
    return summarise(value);
  }
  if (value.is_atom()) {
    return "a blank atom";
  }
  return value.is_procedure() && !spelling_.is_balm ? "a routine" : Semantics::describe_type(value);
}

std::string SrtlSemantics::summarise(const Value& value) const {
  return SrtlPrinter(interpreter_, spelling_).summarise(value);
}

void SrtlSemantics::annotate(Diagnostic& report, const Fault& fault, Op op,
                             std::string_view native) const {
  const std::string routine = upper_case(native.empty() ? routine_name_of(op) : native);
  // BALM's own operators and procedures were no part of the library.
  if (spelling_.is_balm &&
      std::ranges::count(library_routines(), native, &RoutineEntry::name) == 0) {
    return add_advice_on_balm(report, fault);
  }
  if (fault.cause != Fault::Cause::WrongType && fault.cause != Fault::Cause::WrongValue) {
    report.notes.insert(
        report.notes.begin(),
        {"*--* " +
         upper_case(fault.code == Fault::Code::OutOfMemory ? "out of memory" : fault.message)});
  } else if (!routine.empty()) {
    const std::string_view what =
        fault.cause == Fault::Cause::WrongType ? "TYPE CODE" : "DATA VALUE";
    report.notes.insert(report.notes.begin(),
                        {fmt::format("*--* INVALID {} FOR ROUTINE {}{}", what, routine,
                                     routine.ends_with('.') ? "" : ".")});
  }
}

}  // namespace polysetl::cdc
