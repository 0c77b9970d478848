#pragma once

#include "compat/set_order/sorted_index.hpp"
#include "core/vm/set_order.hpp"

// The loops and choices that all the orders share. An order says only how to walk through a set
// that has slots. A relation is walked a key at a time: first its directory, and within that each
// image set.
namespace polysetl::compat {

class RankedOrder : public SetOrder {
 public:
  Value start_loop(const Value& set, LoopItems items) override;
  Value choose(Value& set) override;
  Value arrange_for_printing(const Value& set) override;

  /// Pairs with different keys must come in an order that their images do not affect.
  virtual Walk walk(const Value& set) = 0;
  /// The image set that a loop yields for a key.
  virtual Value images_of(const Value& map, const Value& key);

 protected:
  /// What a walk would yield first, for a set that is not empty.
  virtual Value first(const Value& set) = 0;
  /// A set that has the members in order in its slots. It may be `set` itself.
  Value in_order(const Value& set);
};

/// An order that depends on nothing but the members. Two tuples must be ordered by the first
/// component in which they differ, or by their lengths, so that a map keeps its order when an
/// image is updated in place.
class ComparingOrder : public RankedOrder, public TieBreaker {
 public:
  Walk walk(const Value& set) override { return walk_by_comparing(set); }

 protected:
  [[nodiscard]] virtual std::uint64_t rank_of(const Value& member) const = 0;
  /// The whole order: by rank, and then by breaking the tie.
  [[nodiscard]] int compare_members(const Value& left, const Value& right) const;
  /// Compares the components that both tuples have, and then their lengths.
  [[nodiscard]] int compare_tuples(const Tuple& left, const Tuple& right) const;
  [[nodiscard]] Walk walk_by_comparing(const Value& set) const;

  Value first(const Value& set) override;

 private:
  [[nodiscard]] SortedIndex& index_of(const Set& set) const;
};

}  // namespace polysetl::compat
