#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "compat/set_order/heights.hpp"
#include "core/value/extension.hpp"
#include "core/value/heap.hpp"

namespace polysetl::compat {

/// Whether one hash comes before another in a tree of some height.
struct HashOrder {
  int height;

  bool operator()(std::int64_t left, std::int64_t right) const {
    // The paths part at the lowest two bits that differ, if the tree is that tall.
    const int shift = std::countr_zero(static_cast<std::uint64_t>(left ^ right)) & ~1;
    return shift < 2 * std::min(height + 1, heights::kMostLevels)
               ? (left >> shift & 3) < (right >> shift & 3)
               : left < right;
  }
};

/// The order that one set would have in the original SETL2 system. It is kept as the set's note.
///
/// There a set is a tree with four branches a level, indexed by two bits of the hash at a time from
/// the lowest, and a leaf lists its entries by ascending hash. So the order depends on the members'
/// hashes, on the height that the tree has reached, and for equal hashes on history. A set that has
/// been used as a map is arranged by key instead, each key with a set of its images.
class Arrangement final : public Extension {
 public:
  struct Entry {
    std::int64_t hash;
    /// A member, or in a map a key.
    Value key;
    /// In a map, the set of the key's images if it has several.
    Value images = {};
  };

  /// Where a new entry goes among those with the same hash. The original puts it last wherever it
  /// has had to look for a repeat, and first elsewhere.
  enum class Tie : bool { Last, First };

  /// How far a walk has got.
  struct Place {
    std::size_t group = 0;
    std::size_t index = 0;
  };

  Arrangement(bool is_map, int height) : is_map_(is_map), height_(height), groups_(1) {}
  Arrangement(const Arrangement& other);
  Arrangement& operator=(const Arrangement&) = delete;

  [[nodiscard]] bool is_map() const { return is_map_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] bool may_have_ties() const { return may_have_ties_; }

  void reserve(std::size_t count);
  void add(Entry entry, Tie tie = Tie::Last);
  Entry* find(std::int64_t hash, const Value& key);
  void remove(const Entry& entry);
  /// Yields the next entry, or null at the end.
  const Entry* next(Place& place) const;

  template <class Visit>
  void for_each(Visit visit) const {
    for (Place place; const Entry* entry = next(place);) {
      visit(*entry);
    }
  }

  /// Adds a level if `count` is more than `per_leaf` for each leaf.
  void grow_for(std::size_t count, std::size_t per_leaf);
  /// Drops a level if there are fewer entries than a quarter of the leaves. Yields whether it did.
  bool shrink();

  [[nodiscard]] std::string_view type_name() const override { return "a set's order"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const override { return 0; }
  [[nodiscard]] std::uint32_t hash() const override { return 0; }
  [[nodiscard]] std::string spelling() const override { return "<order>"; }

  /// What loops have learned since the last change: how many entries they have stepped through,
  /// and, once that has paid for it, a tuple of all the members.
  mutable std::size_t steps = 0;
  mutable Value members;

 private:
  using Group = HeapVector<Entry>;

  Group& group_of(std::int64_t hash);
  void rearrange(int height, int group_levels, bool reverses_ties);

  bool is_map_;
  int height_;
  std::size_t size_ = 0;
  bool may_have_ties_ = false;
  /// Only so many of the tree's levels are stored, since a power set's tree is absurdly tall.
  /// Each group holds the entries below one node of the last of them, in order.
  int group_levels_ = 0;
  HeapVector<Group> groups_;
  /// No group before this one has entries.
  mutable std::size_t first_group_ = 0;
};

}  // namespace polysetl::compat
