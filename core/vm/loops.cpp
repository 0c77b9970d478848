#include "core/vm/loops.hpp"

#include <algorithm>

#include "core/value/generator.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/vm/operators.hpp"

namespace polysetl {
namespace {

/// The reader does not keep the relation alive, so the generator holds that too.
Value pairs_of_relation(const Value& set) {
  return make_generator(
      [held = set, reader = Relation::Reader(set.as<Set>().relation())]() mutable {
        return reader.advance() ? tuples::pair(reader.key(), reader.image()) : Value::hole();
      });
}

/// Makes each image set only when the loop comes to it. The new set of keys has no holes.
Value image_sets_of(const Value& map) {
  return make_generator([map, keys = maps::domain(map.as<Set>()), count = 0U]() mutable {
    if (count == keys.as<Set>().size()) {
      return Value::hole();
    }
    const Values key = keys.as<Set>().slots().subspan(count++, 1);
    return tuples::pair(key[0], maps::images(map.as<Set>(), key));
  });
}

/// A hole for a source that the core does not know.
Value known_source(Machine& machine, Op each, const Value& source) {
  if (!source.is_set()) {
    const bool is_sequence = source.is_tuple() || source.is_string();
    const bool is_known =
        is_sequence ? each != Op::EachImageSet : extension_cast<Generator>(source) != nullptr;
    return is_known ? source : Value::hole();
  }
  if (each != Op::EachMember && !maps::all_pairs(source.as<Set>())) {
    return Value::hole();
  }
  const LoopItems items = each == Op::EachMember ? LoopItems::Members
                          : each == Op::EachPair ? LoopItems::Pairs
                                                 : LoopItems::ImageSets;
  SetOrder* order = machine.interpreter().set_order();
  return order != nullptr ? order->start_loop(source, items)
                          : start_loop_by_insertion(source, items);
}

/// A hole at the end.
[[gnu::always_inline]] inline Value next_item(Machine& machine, Op each, Value* state) {
  Value& source = state[0];
  auto position = static_cast<std::size_t>(state[1].as_small());
  Value item = Value::hole();
  if (source.is_set()) {
    const Values slots = source.as<Set>().slots();
    while (position < slots.size() && item.is_hole()) {
      item = slots[position++];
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

Value start_loop_by_insertion(const Value& set, LoopItems items) {
  if (items == LoopItems::Keys) {
    return maps::domain(set.as<Set>());
  }
  if (items == LoopItems::ImageSets) {
    return image_sets_of(set);
  }
  return set.as<Set>().is_relation() ? pairs_of_relation(set) : set;
}

void start_each(Machine& machine, Op each, Value* state, Value& source) {
  Value start = known_source(machine, each, source);
  if (start.is_hole()) {
    start = ask_dialect(machine, each, {source});
    if (start.is_set()) {
      start = start_loop_by_insertion(start, LoopItems::Members);
    }
  }
  state[0] = std::move(start);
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
