#include "dialects/balm/runtime/library.hpp"

#include <algorithm>
#include <unordered_set>

#include "balm/lists.hpp"
#include "balm/printer.hpp"
#include "balm/types.hpp"
#include "core/value/string.hpp"
#include "core/vm/parts.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/balm/syntax/datum.hpp"

namespace polysetl::balm {
namespace {

constexpr std::uint32_t kAny = Native::kAnyNumber;

const Value& pair_at(const ArgumentList& call, std::size_t index) {
  return call.checked(index, is_cons(call[index]), "a pair");
}

std::span<Value> vector_at(const ArgumentList& call, std::size_t index) {
  return Cells::of(call.checked(index, is_vector(call[index]), "a vector"));
}

std::vector<Value> list_at(const ArgumentList& call, std::size_t index) {
  call.checked(index, is_cons(call[index]) || call[index].is_false(), "a list");
  std::optional<std::vector<Value>> items = items_of_list(call[index]);
  if (!items) {
    call.fail_value(index, "a list that ends in NIL, and is not circular");
  }
  return std::move(*items);
}

Value as_list(const ArgumentList& call, Values items) {
  return make_list(call.interpreter.collector(), items);
}

Value as_vector(const ArgumentList& call, Values items) {
  return cdc::make_vector(call.interpreter.collector(), items);
}

Value take_tail(const ArgumentList& call) {
  if (!call[0].is_set()) {
    return tail_of(pair_at(call, 0));
  }
  const Value members = call.interpreter.arrange_for_printing(call[0]);
  return as_list(call, members.as<Tuple>().items());
}

Value& cell_at(const ArgumentList& call) {
  const std::span<Value> cells = vector_at(call, 0);
  if (call.count(1, 1) > cells.size()) {
    call.fail_value(1, fmt::format("at most the vector's size, {}", cells.size()));
  }
  return cells[call.count(1) - 1];
}

Value take_element(const ArgumentList& call) {
  if (call[0].is_string() || call[0].is_tuple()) {
    return get_part(call.interpreter.machine(), Op::FlatElement, call[0], call.values.subspan(1));
  }
  return cell_at(call);
}

Value print_items(const ArgumentList& call) {
  cdc::print_line(call.interpreter, {.is_balm = true}, call.values);
  return call.size() > 0 ? call.values.back() : nil();
}

Value new_vector(const ArgumentList& call) {
  if (call.count(0) > kMaxLength) {
    fail_too_long();
  }
  Value vector = call.interpreter.collector().make_cells(cdc::kVector, call.count(0));
  std::ranges::fill(Cells::of(vector), nil());
  return vector;
}

Value count_items(const ArgumentList& call) {
  const Value& whole = call[0];
  const std::size_t count = is_vector(whole)    ? Cells::of(whole).size()
                            : whole.is_string() ? whole.as_string().size()
                            : whole.is_set()    ? call.set(0).size()
                            : whole.is_tuple()  ? call.tuple(0).size()
                                                : list_at(call, 0).size();
  return Value::small(static_cast<std::int64_t>(count));
}

Value is_member(const ArgumentList& call) {
  return Value::boolean(std::ranges::any_of(
      list_at(call, 1), [&](const Value& item) { return equal_structures(item, call[0]); }));
}

/// SUBST(new, old, list) copies the pairs of the list, and keeps their sharing and cycles.
Value substitute_in_list(const ArgumentList& call) {
  return cdc::copy_structure(call.interpreter.collector(), call[2], [&](Value& part) {
    if (!equal_structures(part, call[1])) {
      return is_cons(part);
    }
    part = call[0];
    return false;
  });
}

Value concatenate(const ArgumentList& call) {
  if (is_vector(call[0])) {
    std::vector<Value> items;
    for (std::size_t index = 0; index < call.size(); ++index) {
      std::ranges::copy(vector_at(call, index), std::back_inserter(items));
    }
    return as_vector(call, items);
  }
  Value text = Value::string("");
  for (std::size_t index = 0; index < call.size(); ++index) {
    strings::append(text, call.checked(index, call[index].is_string(), "a string"));
  }
  return text;
}

/// SUB(whole, first, count)
Value take_section(const ArgumentList& call) {
  const std::size_t size = is_vector(call[0]) ? Cells::of(call[0]).size() : call.string(0).size();
  const std::size_t start = call.count(1, 1) - 1;
  if (start + call.count(2) > size) {
    throw wrong_value(fmt::format("the section runs past the end, which is at {}", size),
                      {{"first", call[1]}, {"count", call[2]}});
  }
  return is_vector(call[0]) ? as_vector(call, Cells::of(call[0]).subspan(start, call.count(2)))
                            : Value::string(call.string(0).substr(start, call.count(2)));
}

Value map_items(const ArgumentList& call) {
  std::vector<Value> items;
  if (is_vector(call[0])) {
    std::ranges::copy(Cells::of(call[0]), std::back_inserter(items));
  } else {
    items = list_at(call, 0);
  }
  const Value procedure = call.procedure(1);
  for (Value& item : items) {
    item = call.interpreter.call(procedure, {&item, 1});
  }
  return is_vector(call[0]) ? as_vector(call, items) : as_list(call, items);
}

/// A pair that has been seen adds nothing new, so even a circular list has its set.
Value set_of_list(const ArgumentList& call) {
  Value set = Set::make();
  std::unordered_set<const Object*> seen;
  call.checked(0, is_cons(call[0]) || call[0].is_false(), "a list");
  for (std::vector<const Value*> pending = {&call[0]}; !pending.empty();) {
    const Value& item = *pending.back();
    pending.pop_back();
    if (is_cons(item) && seen.insert(item.object()).second) {
      pending.push_back(&tail_of(item));
      pending.push_back(&head_of(item));
    } else if (!is_cons(item) && !item.is_false() && !item.is_undefined()) {
      Set::insert(set, item);
    }
  }
  return set;
}

Value identifier_from_string(const ArgumentList& call) {
  if (call.string(0).empty()) {
    call.fail_value(0, "a string that is not empty");
  }
  return call.interpreter.shared<Identifiers>().named(call.string(0));
}

Value string_from_identifier(const ArgumentList& call) {
  return Value::string(
      identifier_name(call.checked(0, !identifier_name(call[0]).empty(), "an identifier")));
}

Value fail_at_label(const ArgumentList& call) {
  call.checked(0, extension_cast<cdc::LabelValue>(call[0]) != nullptr, "a label");
  throw wrong_value("GOTO reaches only the labels of the BEGINs around it, in its own procedure",
                    {{"label", call[0]}});
}

using Call = const ArgumentList&;

constexpr auto kListProcedures = std::to_array<cdc::RoutineEntry>({
    {"PRINT", 0, kAny, print_items},
    {"READ", 0, 0,
     [](Call call) { return call.interpreter.shared<DatumInput>().read(call.interpreter); }},
    {"LIST", 0, kAny, [](Call call) { return as_list(call, call.values); }},
    {"VECTOR", 0, kAny, [](Call call) { return as_vector(call, call.values); }},
    {"MAKVECTOR", 1, 1, new_vector},
    {"LENGTH", 1, 1, count_items},
    {"SIZE", 1, 1, count_items},
    {"COPY", 1, 1,
     [](Call call) { return cdc::copy_structure(call.interpreter.collector(), call[0]); }},
    {"APPEND", 2, 2,
     [](Call call) { return make_list(call.interpreter.collector(), list_at(call, 0), call[1]); }},
    {"MEMBER", 2, 2, is_member},
    {"SUBST", 3, 3, substitute_in_list},
    {"CONCAT", 1, kAny, concatenate},
    {"SUB", 3, 3, take_section},
    {"GENSYM", 0, 0, [](Call call) { return call.interpreter.shared<Identifiers>().generate(); }},
    {"MAPX", 2, 2, map_items, true},
    {"SETC", 1, 1, set_of_list},
    {"INTQ", 1, 1, [](Call call) { return Value::boolean(call[0].is_integer()); }},
    {"PAIRQ", 1, 1, [](Call call) { return Value::boolean(is_cons(call[0])); }},
    {"VECTQ", 1, 1, [](Call call) { return Value::boolean(is_vector(call[0])); }},
    {"STRQ", 1, 1, [](Call call) { return Value::boolean(call[0].is_string()); }},
    {"IDQ", 1, 1, [](Call call) { return Value::boolean(!identifier_name(call[0]).empty()); }},
    {"CODEQ", 1, 1, [](Call call) { return Value::boolean(call[0].is_procedure()); }},
    {"VFROML", 1, 1, [](Call call) { return as_vector(call, list_at(call, 0)); }},
    {"LFROMV", 1, 1, [](Call call) { return as_list(call, vector_at(call, 0)); }},
    {"IDFROMS", 1, 1, identifier_from_string},
    {"SFROMID", 1, 1, string_from_identifier},
});

constexpr auto kListOperators = std::to_array<cdc::RoutineEntry>({
    {"HD", 1, 1, [](Call call) { return head_of(pair_at(call, 0)); }},
    {"TL", 1, 1, take_tail},
    {"[]", 2, 2, take_element},
    {"HD=", 2, 2, [](Call call) { return head_of(pair_at(call, 0)) = call[1]; }},
    {"TL=", 2, 2, [](Call call) { return tail_of(pair_at(call, 0)) = call[1]; }},
    {"[]=", 3, 3, [](Call call) { return cell_at(call) = call[2]; }},
    {":", 2, 2,
     [](Call call) {
       return cons(call.interpreter.collector(), std::move(call[0]), std::move(call[1]));
     }},
    {"GOTO", 1, 1, fail_at_label},
    {"STOP", 0, 0, [](Call /*call*/) -> Value { throw Halt(); }},
});

}  // namespace

std::span<const cdc::RoutineEntry> list_procedures() {
  return kListProcedures;
}

std::span<const cdc::RoutineEntry> list_operators() {
  return kListOperators;
}

}  // namespace polysetl::balm
