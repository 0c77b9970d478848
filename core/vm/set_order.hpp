#pragma once

#include <cstdint>
#include <memory>

#include "core/value/map.hpp"
#include "core/value/set_algebra.hpp"
#include "core/vm/op.hpp"
#include "core/vm/reuse.hpp"

namespace polysetl {

/// Decides the order of sets, in place of the order of insertion. Code that is compiled for one
/// sends every primitive that meets a set this way first, except that the core may by itself count,
/// compare and test membership. A hole or false, which is what most of these yield unless they are
/// overridden, leaves the primitive to the core.
class SetOrder {
 public:
  SetOrder() = default;
  SetOrder(const SetOrder&) = delete;
  SetOrder& operator=(const SetOrder&) = delete;
  virtual ~SetOrder() = default;

  /// Skips undefined members.
  virtual Value make_set(Values members) { return sets::make(members); }
  /// Does `set with:= member`, for a defined member.
  virtual void insert(Value& set, Value member) { Set::insert(set, std::move(member)); }
  /// Does `set less:= member`, likewise.
  virtual void erase(Value& set, const Value& member) { Set::erase(set, member); }
  /// Does `x from set`. It may not leave that to the core.
  virtual Value take_any(Value& set) = 0;

  virtual Value unary(Op op, Value& set) = 0;
  /// `left` is a set, except that `SubsetsOfSize` comes with any operands.
  virtual Value binary(Op /*op*/, Value& /*left*/, Value& /*right*/, Reuse /*reuse*/) {
    return Value::hole();
  }

  /// A quick form of `get_part` for an element, which may not rearrange the map.
  [[nodiscard]] virtual Value look_up(const Value& map, const Value& key) const {
    return maps::image_if_map(map.as<Set>(), key);
  }
  /// With `may_take`, an element may be moved out until it is put back.
  virtual Value get_part(Op /*part*/, Value& /*map*/, Values /*keys*/, bool /*may_take*/) {
    return Value::hole();
  }
  /// It may move `value` if it succeeds.
  virtual bool put_part(Op /*part*/, Value& /*map*/, Values /*keys*/, Value& /*value*/) {
    return false;
  }
  /// Quick forms of taking and putting an element, for a defined key. `image` is not `map` itself.
  virtual Value take(Value& /*map*/, const Value& /*key*/) { return Value::hole(); }
  virtual bool assign(Value& /*map*/, const Value& /*key*/, const Value& /*image*/) {
    return false;
  }

  /// If an image set has not been updated, the core may change the pairs, or else must get the set,
  /// operate on it and put it back.
  enum class ImageUpdate : std::uint8_t { Done, ByPairs, ByWholeSet };
  /// Applies `op` and `operand` to an image set. An extraction leaves its result in `operand`.
  virtual ImageUpdate update_images(Op /*op*/, Value& /*map*/, Values /*keys*/,
                                    Value& /*operand*/) {
    return ImageUpdate::ByWholeSet;
  }

  /// What to loop over in place of a set or an extension: a set, a tuple of members, or an
  /// extension that can `step`.
  virtual Value start_loop(Op each, const Value& source) = 0;
  /// The members of `set` as a tuple, in the order to print them.
  virtual Value arrange_for_printing(const Value& set) = 0;
};

/// Shuffles loops and choices, in the same way for the same seed. Sets still print sorted.
std::unique_ptr<SetOrder> make_random_order(std::uint64_t seed);

}  // namespace polysetl
