#pragma once

#include <cstdint>

#include "core/value/extension.hpp"
#include "core/value/heap.hpp"

namespace polysetl::compat {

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

  /// It is the original's one empty set, which is always shared.
  bool is_constant = false;

 private:
  using Group = HeapVector<Entry>;

  Group& group_of(std::int64_t hash);
  void rearrange(int height, int group_levels, bool reverses_ties);

  bool is_map_;
  int height_;
  std::size_t size_ = 0;
  /// Only so many of the tree's levels are stored, since a power set's tree is absurdly tall.
  /// Each group holds the entries below one node of the last of them, in order.
  int group_levels_ = 0;
  HeapVector<Group> groups_;
  /// No group before this one has entries.
  mutable std::size_t first_group_ = 0;
};

}  // namespace polysetl::compat
