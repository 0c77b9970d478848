#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/value/value.hpp"
#include "core/vm/op.hpp"

namespace polysetl {

/// Decides the order of sets, in place of the order of insertion. Code that is compiled for one
/// sends every primitive that may meet a set this way first, except that the core may by itself
/// test membership, and add a member to a set that has no note.
class SetOrder {
 public:
  SetOrder() = default;
  SetOrder(const SetOrder&) = delete;
  SetOrder& operator=(const SetOrder&) = delete;
  virtual ~SetOrder() = default;

  /// What the caller of `operate` will do with the operands afterwards.
  struct Reuse {
    /// An operand is not needed again, so the result may be built out of it.
    bool left = false;
    bool right = false;
    /// The result is assigned to the variable that the operand came from.
    bool replaces_left = false;
    bool replaces_right = false;
  };

  /// Carries out `op` and yields true, or leaves it to the core. The conventions are those of
  /// `Semantics::operate`, and two more: `Element` with `reuse.left` may take the part out, and
  /// `With` or `Without` on a map, its keys and a value updates an image set.
  virtual bool operate(Op op, std::span<Value> operands, Reuse reuse, Value& result) = 0;
  /// Whether the core may by itself look up an element of `map`.
  [[nodiscard]] virtual bool allows_look_up(const Value& /*map*/) const { return true; }
  /// The members of `set` as a tuple, in the order to print them.
  virtual Value arrange_for_printing(const Value& set) = 0;
};

/// Shuffles loops and choices, in the same way for the same seed. Sets still print sorted.
std::unique_ptr<SetOrder> make_random_order(std::uint64_t seed);

}  // namespace polysetl
