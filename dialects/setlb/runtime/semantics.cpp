#include "dialects/setlb/runtime/semantics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "balm/types.hpp"
#include "core/source/text.hpp"
#include "core/value/map.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/parts.hpp"
#include "core/vm/trace.hpp"

namespace polysetl::setlb {
namespace {

Value name_in_one_spelling(const Value& function) {
  std::string name = upper_case(function.is_string() ? function.as_string()
                                                     : function.as<Procedure>().code().name);
  if (name.ends_with('.')) {
    name.pop_back();
  }
  return Value::string(name == "IN" ? "ELMT" : name);
}

std::uint64_t filter_bit(const Value& first_type, const Value& last_type) {
  return std::uint64_t{1} << (hash(first_type) + 3 * hash(last_type)) % 64;
}

}  // namespace

void DeckSemantics::refresh(Table& table, std::size_t argument_count) {
  const Value& source = *table.variable;
  if (!source.is_set()) {
    throw wrong_type(fmt::format("ALIAS{} must be a set", argument_count), {{"value", source}});
  }
  Value entries = Set::make();
  std::uint64_t filter = 0;
  for (Value entry : source.as<Set>()) {
    const Values parts = entry.is_tuple() ? entry.as<Tuple>().items() : Values();
    if (parts.size() != argument_count + 2 || (!parts[0].is_string() && !parts[0].is_procedure()) ||
        !parts.back().is_procedure()) {
      throw wrong_value(fmt::format("a member of ALIAS{} must be <function, {}, routine>",
                                    argument_count, argument_count == 1 ? "kind" : "kind, kind"),
                        {{"member", entry}});
    }
    filter |= filter_bit(parts[1], parts[argument_count]);
    tuples::assign(entry, 0, name_in_one_spelling(parts[0]));
    Set::insert(entries, std::move(entry));
  }
  table = {table.variable, source, std::move(entries), filter};
}

Value DeckSemantics::find_alias(Interpreter& interpreter, const Value& name, Values arguments) {
  if (!are_aliases_on() || arguments.empty() || arguments.size() > tables_.size()) {
    return {};
  }
  Table& table = tables_[arguments.size() - 1];
  if (!table.source.is_same(*table.variable)) {
    refresh(table, arguments.size());
  }
  const std::array parts = {name, cdc::type_code_of(arguments.front()),
                            cdc::type_code_of(arguments.back())};
  if ((table.filter & filter_bit(parts[1], parts[2])) == 0) {
    return {};
  }
  const auto& entries = table.entries.as<Set>();
  const Values key = Values(parts).first(arguments.size() + 1);
  Value routine = maps::image(entries, key);
  if (interpreter.trace() != nullptr && routine.is_procedure()) {
    trace_remark(interpreter, fmt::format("alias of {}. calls {}", name.as_string(),
                                          routine.as<Procedure>().code().name));
  }
  return routine;
}

Value DeckSemantics::apply(Interpreter& interpreter, Value& callee, Arguments arguments,
                           bool must_be_routine) {
  if (!callee.is_procedure()) {
    if (must_be_routine) {
      return ask_dialect(interpreter.machine(), Op::Call, {callee, arguments});
    }
    std::vector<Value> all = {callee};
    all.insert(all.end(), arguments.begin(), arguments.end());
    const Value routine = find_alias(interpreter, Value::string("OF"), all);
    return routine.is_procedure()
               ? interpreter.call(routine, all)
               : get_part(interpreter.machine(), Op::FlatElement, callee, arguments);
  }
  const Value alias =
      are_aliases_on() ? find_alias(interpreter, name_in_one_spelling(callee), arguments) : Value();
  const Value& routine = alias.is_procedure() ? alias : callee;
  std::vector<Value> copies(arguments.begin(), arguments.end());
  Value result = interpreter.call(routine, copies);
  for (std::size_t index = 0; index < copies.size(); ++index) {
    if (hands_back(routine, index)) {
      arguments[index] = std::move(copies[index]);
    }
  }
  return result;
}

/// Most calls are lowered to code that looks for an alias first. But `V(I)` as a subroutine's
/// argument may also be assigned to, so it stays a primitive, and its alias is sought here.
Value DeckSemantics::operate(Interpreter& interpreter, Op op, std::span<Value> operands) {
  if (op == Op::FlatElement) {
    const Value routine = find_alias(interpreter, Value::string("OF"), operands);
    if (routine.is_procedure()) {
      std::vector<Value> copies(operands.begin(), operands.end());
      return interpreter.call(routine, copies);
    }
  }
  return SrtlSemantics::operate(interpreter, op, operands);
}

void DeckSemantics::annotate(Diagnostic& report, const Fault& fault, Op op,
                             std::string_view native) const {
  SrtlSemantics::annotate(report, fault, op, native);
  const bool met_kind = std::ranges::any_of(fault.operands, [](const Fault::Operand& operand) {
    return extension_cast<cdc::Kinded>(operand.value) != nullptr;
  });
  if (met_kind && fault.cause == Fault::Cause::WrongType) {
    report.notes.push_back(
        {are_aliases_on()
             ? "no alias is entered for these kinds; AS. SETLKIND restores a built-in type"
             : "VARDEF is off, so no alias was sought; VARDEF(T.); turns it on, and AS. SETLKIND "
               "restores a built-in type"});
  }
}

}  // namespace polysetl::setlb
