#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/value/heap.hpp"
#include "core/value/value.hpp"

// The core has a fixed list of types, and a dialect adds its own, such as bit strings, by deriving
// from `Extension`. The core can then store, compare, hash and print the value. Any operator on it
// goes to the dialect's `Semantics`.
namespace polysetl {

/// A type of value that a dialect adds. It must not change once it is made.
class Extension : public Object, public HeapAllocated {
 public:
  Extension() : Object(Type::Extension) {}
  virtual ~Extension() = default;

  /// Different for each subclass, and fit to show to a user.
  [[nodiscard]] virtual std::string_view type_name() const = 0;
  /// Orders two values of the same subclass; zero means equal.
  [[nodiscard]] virtual int compare(const Extension& other) const = 0;
  [[nodiscard]] virtual std::uint32_t hash() const = 0;
  /// How it prints in a dialect that does not know it.
  [[nodiscard]] virtual std::string spelling() const = 0;
  /// An extension may be the state of one loop, which no program holds, and so is free to change.
  /// Then this yields its next item, or a hole at the end.
  virtual std::optional<Value> step() { return std::nullopt; }
  /// The values that it holds.
  virtual std::span<Value> children() { return {}; }
};

template <class Subclass, class... Arguments>
Value make_extension(Arguments&&... arguments) {
  return Value::adopt(new Subclass(std::forward<Arguments>(arguments)...));
}

/// Null unless `value` is a `Subclass`.
template <class Subclass>
const Subclass* extension_cast(const Value& value) {
  return value.holds(Type::Extension) ? dynamic_cast<const Subclass*>(&value.as<Extension>())
                                      : nullptr;
}

}  // namespace polysetl
