#pragma once

#include <initializer_list>

#include "core/value/compare.hpp"
#include "core/value/sequence.hpp"
#include "core/value/value.hpp"

// A tuple is an array of values. To a program it is endless, with the undefined value in every
// position past its last component. So no tuple stores an undefined value at its end, which gives
// equal tuples equal lengths. The functions here keep to that rule.
namespace polysetl {

/// A tuple may have undefined components, but its last one is always defined.
using Tuple = Sequence<Value, Type::Tuple>;

static_assert(sizeof(Tuple) == 24, "pairs are many, so their header must not grow");

/// Updates are in place when the tuple is unshared. Positions count from 0.
namespace tuples {

Value make(Values components);
inline Value make(std::initializer_list<Value> components) {
  return make(Values(components.begin(), components.size()));
}
/// Like `make`, but moves the components out of `components`.
Value gather(std::span<Value> components);

/// Undefined past the end.
inline Value component(const Tuple& tuple, std::size_t index) {
  return index < tuple.size() ? tuple[index] : Value();
}

/// Drops undefined components from the end.
inline void trim(Tuple& tuple) {
  while (!tuple.empty() && tuple.items().back().is_undefined()) {
    tuple.pop_back();
  }
}

/// A quicker `make`.
[[gnu::always_inline]] inline Value pair(Value first, Value second) {
  Value pair = Tuple::reserve(2);
  auto& components = *static_cast<Tuple*>(pair.object());
  components.push(std::move(first));
  components.push(std::move(second));
  trim(components);
  return pair;
}

/// The same as `equal`, but tells most tuples apart without a call.
[[gnu::always_inline]] inline bool quick_equal(const Value& one, const Value& other) {
  if (one.is_tuple() && other.is_tuple() && !one.as<Tuple>().empty() &&
      !other.as<Tuple>().empty()) {
    const Value& first = one.as<Tuple>()[0];
    if (first.is_plain_word() && !first.is_same(other.as<Tuple>()[0])) {
      return false;
    }
  }
  return equal(one, other);
}

/// Appends even an undefined value, so a tuple built this way needs a `trim` at the end.
[[gnu::always_inline]] inline void push(Value& tuple, Value component) {
  Tuple::own(tuple, 1).push(std::move(component));
}

/// Extends the tuple if `index` is past its end.
void assign(Value& tuple, std::size_t index, Value component);
void splice(Value& tuple, std::size_t from, std::size_t count, const Value& replacement);
/// Keeps only `count` components, from `from` on.
void keep(Value& tuple, std::size_t from, std::size_t count);
/// Both yield the undefined value from an empty tuple.
Value take_front(Value& tuple);
Value take_back(Value& tuple);
Value repeat(const Tuple& tuple, std::size_t times);
bool contains(const Tuple& tuple, const Value& value);

}  // namespace tuples
}  // namespace polysetl
