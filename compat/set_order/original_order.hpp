#pragma once

#include <cstdint>

#include "compat/set_order/arranger.hpp"
#include "core/vm/set_order.hpp"

namespace polysetl::compat {

/// The set order of the original SETL2 system. docs/archives.md says how close it comes.
class OriginalOrder final : public SetOrder {
 public:
  /// What a loop yields.
  enum class Items : std::uint8_t { Members, Keys, ImageSets };

  bool operate(Op op, std::span<Value> operands, Reuse reuse, Value& result) override;
  [[nodiscard]] bool allows_look_up(const Value& map) const override {
    return is_arranged_by_key(map);
  }
  Value arrange_for_printing(const Value& set) override;

  /// What to loop over to get a map's items in the order of its keys, which is how the original
  /// runs `[x, y] in f` and `x in domain f`. Yields a hole if `set` is not a map.
  Value loop_by_key(Value set, Items items);

  /// Arranges a subset that a loop over `pow` or `npow` has just made.
  void arrange_looped_subset(const Value& subset);

 private:
  bool combine(Op op, Value& left, Value& right, Reuse reuse, Value& result);
  bool change_member(Op op, Value& left, const Value& member, Reuse reuse, Value& result);
  bool apply_to_map(Op op, std::span<Value> operands, Reuse reuse, Value& result);
  bool apply_to_set(Op op, std::span<Value> operands, Value& result);
  bool make_subsets(Op op, std::span<Value> operands, Value& result);
  bool start_loop(Op op, const Value& source, Value& result);

  Arranger arranger_;
};

}  // namespace polysetl::compat
