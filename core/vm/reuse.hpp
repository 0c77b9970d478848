#pragma once

#include "core/value/value.hpp"

// `s + t` could take time for all of `s`, to copy it. But if nothing will read `s` again, `t` can
// be added to it where it stands. The compiler knows which operands are read for the last time, and
// this is how it tells the operators.
namespace polysetl {

/// What the caller of an operator will do with the operands afterwards.
struct Reuse {
  /// An operand is not needed again, so the result may be built out of it.
  bool left = false;
  bool right = false;
  /// The result is assigned to the variable that the operand came from. Only a set history cares.
  bool replaces_left = false;
  bool replaces_right = false;
};

/// Updates the operand where it stands if it can be reused, so that a failure does not lose it.
template <class Update>
[[gnu::always_inline]] inline Value updated(Value& operand, bool reuse, Update update) {
  if (reuse) {
    update(operand);
    return std::move(operand);
  }
  Value copy = operand;
  update(copy);
  return copy;
}

}  // namespace polysetl
