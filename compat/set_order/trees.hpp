#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "compat/set_order/sorted_index.hpp"

// In the original SETL2 system a set is a tree with four branches a level, indexed by two bits of
// the hash at a time from the lowest, and a leaf lists its entries by ascending hash. A set that
// has been used as a map is arranged by key instead. So the order depends on the hashes, on the
// height that the tree has reached, and for equal hashes, which "tie", on the set's history.
//
// No tree is built here. A set's attachment records the height, and members that tie are kept in
// the set in the order that they have in the tree, by making the set anew whenever the original
// would reorder them. The whole order is then one stable sort away.
namespace polysetl::compat {

/// The shape of one set's tree.
struct Tree {
  /// The tree of a set of subsets is about as tall as their source is large.
  static constexpr int kTallest = 2047;

  /// Each level takes two bits of the hash. Levels past the end of the hash make no difference.
  static int bits_for(int levels) { return 2 * std::min(levels, 31); }
  [[nodiscard]] int path_bits() const { return bits_for(height + 1); }

  [[nodiscard]] std::size_t per_leaf() const { return is_by_key ? 2 : 3; }
  /// An addition that leaves it with more entries than this makes it gain a level.
  [[nodiscard]] std::size_t capacity() const { return per_leaf() << path_bits(); }
  /// If so after an entry is removed, it loses a level.
  [[nodiscard]] bool is_sparse_with(std::size_t count) const {
    return height > 0 && count < std::size_t{1} << bits_for(height);
  }
  /// Lowered until it is not sparse.
  [[nodiscard]] Tree cut_to_fit(std::size_t count) const {
    return {std::min(height, static_cast<int>(std::bit_width(count | 1) - 1) / 2), is_by_key};
  }

  /// Entries come in ascending rank: the path from the root, and below it the rest of the hash.
  [[nodiscard]] std::uint64_t rank_of(std::int64_t hash) const {
    std::uint64_t path = __builtin_bswap64(hash);
    path = (path & 0x0F0F0F0F0F0F0F0F) << 4 | (path >> 4 & 0x0F0F0F0F0F0F0F0F);
    path = (path & 0x3333333333333333) << 2 | (path >> 2 & 0x3333333333333333);
    const std::uint64_t unsigned_hash = static_cast<std::uint64_t>(hash) ^ std::uint64_t{1} << 63;
    return (path & ~(UINT64_MAX >> path_bits())) | unsigned_hash >> path_bits();
  }
  /// What is hashed: the member, or the member's key.
  [[nodiscard]] const Value& entry_of(const Value& member) const {
    return is_by_key ? member.as<Tuple>()[0] : member;
  }

  bool operator==(const Tree&) const = default;

  /// A tree of height 0 has four leaves.
  int height = 0;
  bool is_by_key = false;
};

/// What the order remembers about a set with slots. A relation's tree is that of its directory.
class TreeState final : public SetAttachment {
 public:
  /// The rearranged copies of a set that loops may need, and that are too costly to make for each.
  enum class Copy : std::uint8_t { Grown, ByKey };

  /// Null if the order has had nothing to record about the set.
  static TreeState* find(const Value& set);
  /// Attaches one if need be.
  static TreeState& of(const Value& set);

  /// Where a copy is kept. It is undefined unless it was stored since the set last changed.
  Value& copy(const Set& set, Copy which);

  [[nodiscard]] std::unique_ptr<SetAttachment> for_copy() const override;
  void forget_positions() noexcept override;
  std::span<Value> children() override { return copies_; }

  Tree tree;
  /// The original may leave a tree with more than its capacity, until the next addition. If this
  /// is false, then such a set was filled by code that the order did not watch, such as `reads`.
  bool is_overfull = false;
  SortedIndex index;

 private:
  std::array<Value, 2> copies_;
  /// The set's size and number of slots when the copies were made. Any change alters one of them.
  std::pair<std::size_t, std::size_t> copied_at_;
};

/// How the tree of a set with slots grows and sinks. The functions that take a `Value&` may replace
/// the set by an equal one.
namespace trees {

/// As it was last recorded.
Tree of(const Value& set);
/// The set must not be shared, unless this is the tree that it has in the original already.
void record(const Value& set, Tree tree);

/// The set as the original has it. That is `set` itself, unless the order missed additions to it.
const Value& caught_up(const Value& set);

/// Grows `tree` as it grew while the members after the first `old_size` were added, and records it.
void grow(Value& set, Tree tree, std::size_t old_size);
/// Lowers `tree` as it sank while the set lost members from `old_size` on, and records it.
void shrink(const Value& set, Tree tree, std::size_t old_size);
/// Adds one level to the tree.
void deepen(Value& set);

// The original puts a new entry last among its ties wherever it has had to look for a repeat, and
// first elsewhere. These two are for a new set whose members came in turn and were each put first.

/// The tree kept its height meanwhile.
void fill_backwards(Value& set, Tree tree);
/// The tree grew from nothing, whenever it had more than `per_leaf` members for each leaf.
void grow_backwards(Value& set, std::size_t per_leaf = Tree().per_leaf());

/// False only if no two entries can have the same hash. It computes none.
bool may_tie(const Set& set, Tree tree = {});

}  // namespace trees
}  // namespace polysetl::compat
