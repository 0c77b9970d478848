#include "dialects/setlb/runtime/natives.hpp"

#include <algorithm>
#include <cmath>

#include "balm/bit_strings.hpp"
#include "balm/routines.hpp"
#include "balm/types.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/value/random.hpp"
#include "core/vm/parts.hpp"
#include "core/vm/run_error.hpp"

namespace polysetl::setlb {
namespace {

using cdc::RoutineEntry;
using cdc::TypeRegistry;
using Table = std::span<const RoutineEntry>;

Value head(const ArgumentList& call) {
  call.checked(0, call[0].is_tuple() || call[0].is_string() || cdc::is_bits(call[0]),
               "a tuple or string");
  Value first = Value::small(1);
  return get_part(call.interpreter.machine(), Op::FlatElement, call[0], {&first, 1});
}

Value is_pair_of_values(const ArgumentList& call) {
  return Value::boolean(cdc::of_built_in_type(call, 0).is_tuple() && call.tuple(0).size() == 2);
}

Value absolute(const ArgumentList& call) {
  return call[0].is_integer() ? integers::absolute(call[0])
                              : Value::real(std::fabs(call.number(0)));
}

template <int base>
Value convert_digits(const ArgumentList& call) {
  if (call[0].is_integer()) {
    return Value::string(integers::to_string(call[0], base));
  }
  call.checked(0, call[0].is_string(), "an integer or a string");
  std::optional<Value> number = integers::parse(call.string(0), base);
  if (!number) {
    call.fail_value(0, base == 8 ? "a string of octal digits" : "a string of digits");
  }
  return std::move(*number);
}

template <bool is_upward>
Value round_to_integer(const ArgumentList& call) {
  if (call[0].is_integer()) {
    return call[0];
  }
  return integers::from_real(is_upward ? std::ceil(call.number(0)) : std::floor(call.number(0)));
}

/// An integer from 1 to N, a real below X, or a member of a set or tuple.
Value choose_at_random(const ArgumentList& call) {
  auto& numbers = call.interpreter.shared<RandomNumbers>();
  if (call[0].is_real()) {
    return Value::real(numbers.fraction() * call[0].as_real());
  }
  if (call[0].is_integer()) {
    if (integers::sign(call[0]) <= 0) {
      call.fail_value(0, "positive");
    }
    return integers::add(numbers.below(call[0]), Value::small(1));
  }
  call.checked(0, call[0].is_set() || call[0].is_tuple(), "a number, set or tuple");
  const Values slots = call[0].is_set() ? call.set(0).with_slots().slots() : call.tuple(0).items();
  if (call[0].is_set() ? call.set(0).empty() : slots.empty()) {
    return {};
  }
  Value chosen = Value::hole();
  while (chosen.is_hole()) {
    chosen = slots[numbers.below(slots.size())];
  }
  return chosen;
}

template <Op op>
Value extreme(const ArgumentList& call) {
  const bool has_real = call[0].is_real() || call[1].is_real();
  Value result = cdc::binary_routine<op>(call);
  return has_real ? finite_real(to_real(result)) : result;
}

template <cdc::Logic logic>
Value combine(const ArgumentList& call) {
  return cdc::combine_bits(logic,
                           call.checked(0, cdc::is_bits(call[0]), "a truth value or bit string"),
                           call.checked(1, cdc::is_bits(call[1]), "a truth value or bit string"));
}

Value images_over(const ArgumentList& call) {
  if (!call[0].is_set() || !call[1].is_set()) {
    throw wrong_type("F[S] takes a map and a set; one component or image is written T(I)",
                     {{"F", call[0]}, {"S", call[1]}});
  }
  Value all = Set::make();
  const Set& map = call.set(0);
  for (const Value& key : call.set(1)) {
    const Value images = maps::images(map, {&key, 1});
    for (const Value& image : images.as<Set>()) {
      Set::insert(all, image);
    }
  }
  return all;
}

/// The last position of a slice, from its first and its length.
Value slice_end(const ArgumentList& call) {
  const auto length = static_cast<std::int64_t>(call.count(1));
  return integers::add(call.integer(0), Value::small(length - 1));
}

Value is_subroutine(const ArgumentList& call) {
  return Value::boolean(
      call[0].is_procedure() &&
      call.interpreter.shared<TypeRegistry>().is_subroutine(call[0].as<Procedure>().code()));
}

Value fail_without_tag(const ArgumentList& call) {
  throw wrong_value("no tag of this CASE is its value, and it has no ELSE.", {{"value", call[0]}});
}

Value fail_to_jump(const ArgumentList& call) {
  call.checked(0, extension_cast<cdc::LabelValue>(call[0]) != nullptr, "a label");
  throw wrong_value(
      "a jump cannot leave its routine or chunk, or enter a loop or a block of a CASE",
      {{"label", call[0]}});
}

constexpr auto kWords = std::to_array<RoutineEntry>({
    {"HD.", 1, 1, head},
    {"TYPE.", 1, 1, [](const ArgumentList& call) { return cdc::type_code_of(call[0]); }},
    {"PAIR.", 1, 1, is_pair_of_values},
    {"ABS.", 1, 1, absolute},
    {"DEC.", 1, 1, convert_digits<10>},
    {"OCT.", 1, 1, convert_digits<8>},
    {"TOP.", 1, 1, round_to_integer<true>},
    {"BOT.", 1, 1, round_to_integer<false>},
    {"RANDOM.", 1, 1, choose_at_random},
    {"ISKIND.", 1, 1,
     [](const ArgumentList& call) {
       return call.interpreter.shared<TypeRegistry>().kind_for(call[0]);
     }},
    {"AS.", 2, 2,
     [](const ArgumentList& call) {
       return call.interpreter.shared<TypeRegistry>().with_kind(std::move(call[0]), call[1]);
     }},
    {"MAX.", 2, 2, extreme<Op::Maximum>},
    {"MIN.", 2, 2, extreme<Op::Minimum>},
    {"AND.", 2, 2, combine<cdc::Logic::And>},
    {"OR.", 2, 2, combine<cdc::Logic::Or>},
    {"IMP.", 2, 2, combine<cdc::Logic::Implies>},
    {"OFB.", 2, 2, images_over},
    {"SUBSTR.", 2, 2, slice_end},
    {"NEWAT.", 0, 0,
     [](const ArgumentList& call) { return Value::atom(call.interpreter.new_atom_number()); }},
    {"READ.", 0, 0, [](const ArgumentList& call) { return read_value(call.interpreter.input()); }},
    {"EXIT.", 0, 0, [](const ArgumentList& /*call*/) -> Value { throw Halt(); }},
    {"SUBROUTINE.", 1, 1, is_subroutine},
    {"CASE.", 1, 1, fail_without_tag},
    {"GOTO.", 1, 1, fail_to_jump},
    {"CALL.", 1, 1,
     [](const ArgumentList& call) -> Value { throw wrong_type(std::string(call.string(0))); }},
});

constexpr auto kDeckRoutines = std::to_array<RoutineEntry>({
    {"COPY", 1, 1, [](const ArgumentList& call) { return call[0]; }},
    {"POW", 1, 1, cdc::unary_routine<Op::Powerset>},
    {"NPOW", 2, 2, cdc::binary_routine<Op::SubsetsOfSize>},
});

std::array<Table, 2> routine_tables() {
  return {cdc::library_routines(), kDeckRoutines};
}

}  // namespace

const RoutineEntry* find_library_routine(std::string_view name) {
  for (const auto table : routine_tables()) {
    if (const auto found = std::ranges::find(table, name, &RoutineEntry::name);
        found != table.end()) {
      return &*found;
    }
  }
  return nullptr;
}

std::vector<std::string> library_routine_names() {
  std::vector<std::string> names;
  for (const auto table : routine_tables()) {
    for (const RoutineEntry& entry : table) {
      names.emplace_back(entry.name);
    }
  }
  return names;
}

syntax::NameTable<Native> make_natives(DeckSemantics& semantics) {
  syntax::NameTable<Native> natives;
  const auto add = [&](const Native& native) { natives.emplace(native.name, native); };
  for (const auto table : {cdc::library_routines(), Table(kDeckRoutines), Table(kWords)}) {
    for (const RoutineEntry& entry : table) {
      add(entry.bind());
    }
  }
  natives.emplace("ATOM.", natives.at("ATOM"));
  add({"PRINT.", 0, Native::kAnyNumber, [&semantics](Interpreter& interpreter, Arguments items) {
         cdc::print_line(interpreter, semantics.value_spelling(), items);
         return Value();
       }});
  add({"ECHO.", 1, 1, [&semantics](Interpreter& interpreter, Arguments items) {
         cdc::echo(interpreter, semantics.value_spelling(), items[0]);
         return Value();
       }});
  // Each of the rest takes what is called first, and then its arguments.
  add({"ALIAS.", 2, 3, [&semantics](Interpreter& interpreter, Arguments all) {
         return semantics.find_alias(interpreter, all[0], all.subspan(1));
       }});
  for (const bool is_statement : {false, true}) {
    Native call(is_statement ? "INVOKE." : "OF.", 2, 3,
                [&semantics, is_statement](Interpreter& interpreter, Arguments all) {
                  return semantics.apply(interpreter, all[0], all.subspan(1), is_statement);
                });
    call.calls_back = true;
    add(call);
  }
  return natives;
}

}  // namespace polysetl::setlb
