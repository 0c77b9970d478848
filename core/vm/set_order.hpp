#pragma once

#include <cstdint>

#include "core/value/value.hpp"
#include "core/vm/op.hpp"
#include "core/vm/reuse.hpp"

// The languages leave the order of a set open, but a program sees one whenever it loops over a set,
// chooses a member or prints it. By itself the core uses the order of insertion. A `SetOrder` puts
// another in its place. It never changes how a set is stored: whatever it needs to remember about
// a set, it keeps in an attachment (core/value/set_attachment.hpp).
namespace polysetl {

class SetHistory;

/// What a loop over a set yields. All but the first are for a map, and come in the order of its
/// keys.
enum class LoopItems : std::uint8_t {
  Members,
  Pairs,
  Keys,
  /// Each key, paired with the set of its images.
  ImageSets,
};

class SetOrder {
 public:
  SetOrder() = default;
  SetOrder(const SetOrder&) = delete;
  SetOrder& operator=(const SetOrder&) = delete;
  virtual ~SetOrder() = default;

  /// Yields a `Generator` of the items, or a set that has them in its slots.
  virtual Value start_loop(const Value& set, LoopItems items) = 0;
  /// The member that `arb` and `from` choose from a set that is not empty. Only an order with a
  /// history may replace the set, and only by an equal one.
  virtual Value choose(Value& set) = 0;
  /// The members of `set` as a tuple, in the order to print them.
  virtual Value arrange_for_printing(const Value& set) = 0;

  /// Null if a set's order depends on nothing but its members.
  virtual SetHistory* history() { return nullptr; }
};

/// The part of an order that watches how each set comes to be. The machine offers it the primitives
/// below before carrying them out itself. It may replace any operand by an equal value, and it
/// leaves a primitive to the machine by yielding a hole or false.
class SetHistory {
 public:
  enum class Origin : std::uint8_t { Display, LoopOverSubsets };

  SetHistory() = default;
  SetHistory(const SetHistory&) = delete;
  SetHistory& operator=(const SetHistory&) = delete;
  virtual ~SetHistory() = default;

  /// False for the primitives that can neither change a set's order nor show it.
  static constexpr bool watches(Op op) {
    return op != Op::Size && op != Op::Not && op != Op::Equal && op != Op::NotEqual &&
           op != Op::Equivalent && op != Op::Slice;
  }

  /// Skips undefined members.
  virtual Value make_set(Values members, Origin origin) = 0;
  virtual Value unary(Op op, Value& set) = 0;
  /// `left` is a set, except that `SubsetsOfSize` comes with any operands.
  virtual Value binary(Op op, Value& left, Value& right, Reuse reuse) = 0;

  /// Is called where the machine uses a set as a map without offering a primitive.
  virtual void note_use_as_map(Value& set) = 0;

  // These stand for the functions of the same names in parts.hpp.
  virtual Value get_part(Op part, Value& set, Values keys) = 0;
  virtual bool put_part(Op part, Value& set, Values keys, Value& value) = 0;
  virtual bool update_images(Op part, Value& set, Values keys, Op op, Value& operand) = 0;
};

}  // namespace polysetl
