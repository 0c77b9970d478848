#pragma once

#include "compat/set_order/ranked_order.hpp"
#include "compat/set_order/weak_hash.hpp"

namespace polysetl::compat {

/// The set order of the original SETL2 system. trees.hpp says how it is kept, and docs/archives.md
/// how close it comes.
class OriginalOrder final : public RankedOrder, public SetHistory {
 public:
  Value start_loop(const Value& set, LoopItems items) override;
  Value choose(Value& set) override;
  SetHistory* history() override { return this; }
  Walk walk(const Value& set) override;
  Value images_of(const Value& map, const Value& key) override;

  Value make_set(Values members, Origin origin) override;
  Value unary(Op op, Value& set) override;
  Value binary(Op op, Value& left, Value& right, Reuse reuse) override;
  void note_use_as_map(Value& set) override { use_as_map(set); }
  Value get_part(Op part, Value& set, Values keys) override;
  bool put_part(Op part, Value& set, Values keys, Value& value) override;
  bool update_images(Op part, Value& set, Values keys, Op op, Value& operand) override;

 private:
  Value first(const Value& set) override;

  /// The original rearranges a set whenever it passes between use as a set and as a map. Each of
  /// these two leaves other holders of the set with the order that they had.
  void use_as_set(Value& set);
  /// Yields false unless it is a set of whole pairs.
  bool use_as_map(Value& set);
  /// A copy that is arranged by key, for a loop, which leaves the set as it is. Undefined if there
  /// can be none.
  Value copy_by_key(const Value& set);

  /// Uses `set` as a map, and yields the one key that `keys` stand for. Yields the undefined value
  /// if the part is for the machine alone.
  Value key_for(Op part, Value& set, Values keys);

  void insert(Value& set, const Value& member);
  void erase(Value& set, const Value& member);
  Value combine(Op op, Value& left, Value& right, Reuse reuse);
  Value subsets(Value& set, const Value& size);
  void combine_images(Op op, Value& map, const Value& key, Value& operand);

  WeakHash hash_;
  /// The original has one empty set for every `{}` and missing image set, so it is always shared.
  Value empty_ = Set::make();
};

}  // namespace polysetl::compat
