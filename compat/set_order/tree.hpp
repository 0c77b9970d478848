#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/value/set.hpp"

// In the original SETL2 system a set is a tree with four branches a level, indexed by two bits of
// the hash at a time from the lowest, and a leaf lists its entries by ascending hash. A set that
// has been used as a map is arranged by key instead. So the order depends on the hashes, on the
// height that the tree has reached, and for equal hashes, which "tie", on history.
//
// No tree is built here. A set's marks hold the height, and members that tie stand among the set's
// places in the order that they have in the tree. The whole order is then one stable sort away.
namespace polysetl::compat {

struct Tree {
  /// The tree of a set of subsets is about as tall as their source is large.
  static constexpr int kTallest = (1 << 13) - 1;

  /// A tree of height 0 has four leaves.
  std::uint16_t height : 13 = 0;
  bool is_by_key : 1 = false;
  /// The set's places are in the tree's order.
  bool is_listed : 1 = false;
  /// It was left with more than its capacity, and grows at the next addition. In any other tree,
  /// what is over its capacity was added one at a time, and the growth has been put off.
  bool is_overfull : 1 = false;

  static Tree by_key(int height) {
    Tree tree{.is_by_key = true};
    tree.height = height;
    return tree;
  }

  /// Levels past the end of a hash make no difference.
  static int bits_for(int levels) { return 2 * std::min(levels, 31); }
  [[nodiscard]] int path_bits() const { return bits_for(height + 1); }
  [[nodiscard]] std::size_t per_leaf() const { return is_by_key ? 2 : 3; }
  [[nodiscard]] std::size_t capacity() const { return per_leaf() << path_bits(); }
  /// If so after an entry is removed, the tree loses a level.
  [[nodiscard]] bool is_sparse_with(std::size_t count) const {
    return height > 0 && count < std::size_t{1} << bits_for(height);
  }

  /// Entries come in ascending rank: the path from the root, and below it the rest of the hash.
  [[nodiscard]] std::uint64_t rank_of(std::int64_t hash) const {
    std::uint64_t path = __builtin_bswap64(hash);
    path = (path & 0x0F0F0F0F0F0F0F0F) << 4 | (path >> 4 & 0x0F0F0F0F0F0F0F0F);
    path = (path & 0x3333333333333333) << 2 | (path >> 2 & 0x3333333333333333);
    const std::uint64_t unsigned_hash = static_cast<std::uint64_t>(hash) ^ std::uint64_t{1} << 63;
    return (path & ~(UINT64_MAX >> path_bits())) | unsigned_hash >> path_bits();
  }
  /// How many of a rank's leading bits are enough to tell most of `count` entries apart.
  [[nodiscard]] int bucket_bits(std::size_t count) const {
    return std::min(path_bits(), static_cast<int>(std::bit_width(count | 1)));
  }

  /// Its member, or the member's key.
  [[nodiscard]] const Value& entry_of(const Value& member) const {
    return is_by_key ? member.as<Tuple>()[0] : member;
  }
};

/// Where a new entry goes among those that it ties with. The original puts it last wherever it has
/// had to look for a repeat, and first elsewhere.
enum class Tie : bool { Last, First };

namespace trees {

/// As the marks stand, perhaps with growth put off.
inline Tree marked(const Value& set) {
  return std::bit_cast<Tree>(set.as<Set>().order_marks);
}

inline void mark(const Value& set, Tree tree) {
  set.as<Set>().order_marks = std::bit_cast<std::uint16_t>(tree);
}

/// Marks a set whose tree has no growth put off.
inline void settle(const Value& set, Tree tree) {
  tree.is_overfull = set.as<Set>().size() > tree.capacity();
  mark(set, tree);
}

/// Grows the tree as it grew while the members after the first `old_size` were added.
Tree grow(const Value& set, Tree tree, std::size_t old_size, std::size_t per_leaf);

/// The tree as it is in the original. This may renumber the members.
inline Tree of(const Value& set) {
  const Tree tree = marked(set);
  const bool is_behind = set.as<Set>().size() > tree.capacity() && !tree.is_overfull;
  return is_behind ? grow(set, tree, 0, tree.per_leaf()) : tree;
}

/// Calls `update`, which may append members, change images, or do nothing.
template <class Update>
[[gnu::always_inline]] inline void add(Value& set, Update update) {
  Tree tree = marked(set);
  const std::size_t old_size = set.as<Set>().size();
  update();
  if (set.as<Set>().size() != old_size) {
    tree.is_listed = false;
    if (tree.is_overfull) [[unlikely]] {
      tree = grow(set, tree, old_size, tree.per_leaf());
    }
  }
  mark(set, tree);
}

/// Lowers the tree as the removal of `count` entries does.
[[gnu::always_inline]] inline void shrink(const Value& set, Tree tree, std::size_t count) {
  const std::size_t size = set.as<Set>().size();
  if (tree.is_sparse_with(size)) [[unlikely]] {
    const int old_bits = tree.path_bits();
    for (; count > 0; --count) {
      tree.height -= tree.is_sparse_with(size + count - 1) ? 1 : 0;
    }
    tree.is_listed = tree.is_listed && tree.path_bits() == old_bits;
  }
  settle(set, tree);
}

/// Calls `update`, which may remove members. It gets the set with its members' final numbers.
template <class Update>
[[gnu::always_inline]] inline void remove(Value& set, Update update) {
  const Tree tree = of(set);
  const std::size_t old_size = set.as<Set>().size();
  update();
  shrink(set, tree, old_size - set.as<Set>().size());
}

/// Gives `set` a copy of its own. Other holders keep the order that they had.
inline void unshare(Value& set) {
  if (!set.is_unshared()) {
    add(set, [&] { Set::reserve(set, 0); });
  }
}

/// Adds one level if `count` is more than the tree's capacity.
void grow_for(const Value& set, std::size_t count);

// These three are for a set that no program has yet seen in its new order.

/// Its members came in turn into a tree of a fixed height.
void fill(const Value& set, int height, Tie tie);
/// Its members came in turn, each first among its ties, into a tree that grew from nothing.
void grow_backwards(const Value& set, std::size_t per_leaf);
/// Lowers its tree until it is not sparse.
void cut_to_fit(const Value& set);

/// The height for all that a display or former lists, repeats included.
constexpr int height_for_list_of(std::size_t count) {
  return static_cast<int>(std::bit_width(count / 6 + 1) - 1) / 2;
}

/// False only if no two entries can have the same hash. It computes none.
bool may_tie(const Set& set, Tree tree = {});
/// The same for the union of two sets.
bool may_tie(const Set& one, const Set& other);

}  // namespace trees
}  // namespace polysetl::compat
