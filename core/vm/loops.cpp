#include "core/vm/loops.hpp"

#include <algorithm>

#include "core/value/extension.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/value/set_algebra.hpp"
#include "core/vm/operators.hpp"

namespace polysetl {
namespace {

/// A hole for a source that the core does not know.
Value known_source(Op each, const Value& source) {
  if (!source.is_set()) {
    const bool is_sequence = source.is_tuple() || source.is_string();
    return is_sequence && each != Op::EachImageSet ? source : Value::hole();
  }
  if (each != Op::EachMember && !maps::all_pairs(source.as<Set>())) {
    return Value::hole();
  }
  if (each != Op::EachImageSet) {
    return source;
  }
  const Value pairs = maps::image_sets(source.as<Set>());
  return sets::of_distinct(pairs.as<Tuple>().items());
}

/// A hole at the end.
[[gnu::always_inline]] inline Value next_item(Machine& machine, Op each, Value* state) {
  Value& source = state[0];
  auto position = static_cast<std::size_t>(state[1].as_small());
  Value item = Value::hole();
  if (source.is_set()) {
    const Values places = source.as<Set>().places();
    while (position < places.size() && item.is_hole()) {
      item = places[position++];
    }
  } else if (source.is_tuple()) {
    if (position < source.as<Tuple>().size()) {
      item = source.as<Tuple>()[position++];
    }
  } else if (source.is_string()) {
    if (position < source.as_string().size()) {
      item = Value::character(source.as_string()[position++]);
    }
  } else {
    std::optional<Value> stepped = source.holds(Type::Extension)
                                       ? static_cast<Extension*>(source.object())->step()
                                       : std::nullopt;
    return stepped ? std::move(*stepped)
                   : ask_dialect(machine, next_of(each), {source, {state + 1, 1}});
  }
  state[1] = Value::small(static_cast<std::int64_t>(position));
  return item;
}

}  // namespace

void start_each(Machine& machine, Op each, Value* state, Value& source) {
  SetOrder* order = machine.interpreter().set_order();
  const bool is_for_order = order != nullptr && (source.is_set() || source.holds(Type::Extension));
  Value start = is_for_order ? order->start_loop(each, source) : Value::hole();
  if (start.is_hole()) {
    start = known_source(each, source);
  }
  state[0] = start.is_hole() ? ask_dialect(machine, each, {source}) : std::move(start);
  state[1] = Value::small(state[0].is_set() ? state[0].as<Set>().first() : 0);
}

bool next_member(Machine& machine, Value* state, Value& member) {
  Value item = next_item(machine, Op::EachMember, state);
  if (item.is_hole()) {
    return false;
  }
  member = std::move(item);
  return true;
}

bool next_pair(Machine& machine, Op each, Value* state, Value& image, Value& key) {
  Value item = next_item(machine, each, state);
  if (item.is_hole()) {
    return false;
  }
  if (state[0].is_tuple() || state[0].is_string()) {
    key = state[1];
    image = std::move(item);
    return true;
  }
  if (!item.is_tuple()) {
    item = ask_dialect(machine, Op::Unpack, {item});
  }
  key = tuples::component(item.as<Tuple>(), 0);
  image = tuples::component(item.as<Tuple>(), 1);
  return true;
}

std::vector<Value> members_in_order(Machine& machine, Value source) {
  std::array<Value, kEachStateSize> state;
  start_each(machine, Op::EachMember, state.data(), source);
  std::vector<Value> members;
  for (Value member; next_member(machine, state.data(), member);) {
    members.push_back(std::move(member));
  }
  return members;
}

void start_count(Machine& machine, Value* state) {
  if (!std::all_of(state, state + kCountStateSize, std::mem_fn(&Value::is_integer))) {
    // The dialect either fails, or makes them integers.
    ask_dialect(machine, Op::Count, {state[0], {state + 1, kCountStateSize - 1}});
  }
  state[0] = integers::subtract(state[0], state[2]);
}

bool next_count(Value* state) {
  state[0] = integers::add(state[0], state[2]);
  const int direction = integers::sign(state[2]);
  const int order = compare_numbers(state[0], state[1]);
  return direction != 0 && (direction > 0 ? order <= 0 : order >= 0);
}

}  // namespace polysetl
