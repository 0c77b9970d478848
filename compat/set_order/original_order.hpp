#pragma once

#include "compat/set_order/cursors.hpp"
#include "core/vm/set_order.hpp"

namespace polysetl::compat {

/// The set order of the original SETL2 system. tree.hpp says how it is kept, and docs/archives.md
/// how close it comes.
class OriginalOrder final : public SetOrder {
 public:
  Value make_set(Values members) override;
  void insert(Value& set, Value member) override;
  void erase(Value& set, const Value& member) override;
  Value take_any(Value& set) override;
  Value unary(Op op, Value& set) override;
  Value binary(Op op, Value& left, Value& right, Reuse reuse) override;
  [[nodiscard]] Value look_up(const Value& map, const Value& key) const override;
  Value get_part(Op part, Value& map, Values keys, bool may_take) override;
  bool put_part(Op part, Value& map, Values keys, Value& value) override;
  Value take(Value& map, const Value& key) override;
  bool assign(Value& map, const Value& key, const Value& image) override;
  ImageUpdate update_images(Op op, Value& map, Values keys, Value& operand) override;
  Value start_loop(Op each, const Value& source) override;
  Value arrange_for_printing(const Value& set) override;

  /// What to loop over to get a map's items in the order of its keys, which is how the original
  /// runs `[x, y] in f` and `x in domain f`. Yields a hole if `set` is not a map.
  Value loop_by_key(const Value& set, Items items);

  /// Arranges a subset that a loop over `pow` or `npow` has just made.
  static void arrange_looped_subset(const Value& subset);

 private:
  /// Each of these two leaves other holders of the set with the order that they had.
  void use_as_set(Value& set);
  /// Yields false if it is not a map.
  bool use_as_map(Value& set);

  /// The key that `keys` stand for, which may be made in `packed`. Null if the part is for the
  /// core.
  const Value* key_for(Op part, Value& map, Values keys, Value& packed);

  [[nodiscard]] Value images_of(const Value& map, const Value& key) const;
  Value combine(Op op, Value& left, Value& right, Reuse reuse);
  Value subsets_of_size(Value& set, const Value& count);

  Lister lister_;
  /// The original has one empty set for every `{}` and missing image set, so it is always shared.
  Value empty_ = Set::make();
};

}  // namespace polysetl::compat
