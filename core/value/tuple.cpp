#include "core/value/tuple.hpp"

namespace polysetl::tuples {

namespace {

/// How many components are left without the undefined ones at the end.
[[gnu::always_inline]] inline std::size_t trimmed_size(Values components) {
  std::size_t size = components.size();
  while (size > 0 && components[size - 1].is_undefined()) {
    --size;
  }
  return size;
}

}  // namespace

Value make(Values components) {
  return Tuple::copy_of(components.first(trimmed_size(components)));
}

Value gather(std::span<Value> components) {
  return Tuple::move_from(components.first(trimmed_size(components)));
}

void assign(Value& tuple, std::size_t index, Value component) {
  const std::size_t size = tuple.as<Tuple>().size();
  if (index < size) {
    Tuple& owned = Tuple::own(tuple);
    owned.replace(index, std::move(component));
    trim(owned);
  } else if (!component.is_undefined()) {
    Tuple& owned = Tuple::own(tuple, index + 1 - size);
    while (owned.size() < index) {
      owned.push(Value());
    }
    owned.push(std::move(component));
  }
}

void splice(Value& tuple, std::size_t from, std::size_t count, const Value& replacement) {
  Tuple::splice(tuple, from, count, replacement.as<Tuple>().items());
  trim(Tuple::own(tuple));
}

void keep(Value& tuple, std::size_t from, std::size_t count) {
  const Values components = tuple.as<Tuple>().items();
  // A small part is copied, so that it does not keep a large block alive.
  if (tuple.is_unshared() && count * 2 >= components.size()) {
    Tuple& owned = Tuple::own(tuple);
    owned.keep(from, count);
    trim(owned);
  } else if (count != components.size()) {
    tuple = make(components.subspan(from, count));
  }
}

Value take_front(Value& tuple) {
  return tuple.as<Tuple>().empty() ? Value() : Tuple::own(tuple).pop_front();
}

Value take_back(Value& tuple) {
  if (tuple.as<Tuple>().empty()) {
    return {};
  }
  Tuple& owned = Tuple::own(tuple);
  Value last = owned.pop_back();
  trim(owned);
  return last;
}

Value repeat(const Tuple& tuple, std::size_t times) {
  if (tuple.empty()) {
    return make({});
  }
  if (times > kMaxLength / tuple.size()) {
    fail_too_long();
  }
  Value result = Tuple::reserve(tuple.size() * times);
  Tuple& owned = Tuple::own(result);
  // Doubling takes far fewer steps than a short tuple at a time.
  owned.push(tuple.items().first(times > 0 ? tuple.size() : 0));
  for (const std::size_t size = tuple.size() * times; owned.size() < size;) {
    owned.push(owned.items().first(std::min(owned.size(), size - owned.size())));
  }
  return result;
}

bool contains(const Tuple& tuple, const Value& value) {
  if (value.is_plain_word()) {
    return std::ranges::any_of(tuple, [&](const Value& item) { return item.is_same(value); });
  }
  return std::ranges::any_of(tuple, [&](const Value& item) { return equal(item, value); });
}

}  // namespace polysetl::tuples
