#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

#include "core/value/set.hpp"

// In the original SETL2 system a set is a tree with four branches a level, indexed by two bits of
// the hash at a time from the lowest, and a leaf lists its entries by ascending hash. A set that
// has been used as a map is arranged by key instead. So the order depends on the hashes, on the
// height that the tree has reached, and for equal hashes, which "tie", on history.
//
// No tree is built here. A set's marks hold the height, and members that tie stand among the set's
// places in the order that they have in the tree. The whole order is then one stable sort away.
namespace polysetl::compat {

class Tree {
 public:
  /// The tree of a set of subsets is about as tall as their source is large.
  static constexpr int kTallest = (1 << 11) - 1;

  enum Flag : std::uint16_t {
    kByMember = 0,
    kByKey = 1,
    /// It was left with more than its capacity, and grows at the next addition. In any other tree,
    /// what is over its capacity was added one at a time, and the growth has been put off.
    kOverfull = 2,
  };

  /// A tree of height 0 has four leaves.
  explicit Tree(int height = 0, int flags = kByMember) : marks_(height << kFlagBits | flags) {}

  /// As the marks stand, perhaps with growth put off.
  static Tree marked_on(const Value& set) { return Tree(0, set.as<Set>().order_marks); }
  void mark(const Value& set) const { set.as<Set>().order_marks = marks_; }

  [[nodiscard]] int height() const { return marks_ >> kFlagBits; }
  [[nodiscard]] bool is(Flag flag) const { return (marks_ & flag) != 0; }
  [[nodiscard]] Tree with(Flag flag, bool is_set) const {
    return Tree(0, (marks_ & ~flag) | (is_set ? flag : 0));
  }

  /// A set is listed when its places are in the tree's order.
  [[nodiscard]] bool is_listed() const { return (marks_ & kListing) == kListing; }
  [[nodiscard]] Tree listed() const { return Tree(0, marks_ | kListing); }
  /// How many members were appended since it was listed, if it ever was and they are few.
  [[nodiscard]] std::optional<std::size_t> newcomers() const {
    return (marks_ & kListing) == 0 ? std::nullopt
                                    : std::optional((~marks_ & kListing) / kNewcomer);
  }
  [[nodiscard]] Tree with_newcomers(std::size_t count) const {
    return Tree(
        0, marks_ - static_cast<int>(std::min<std::size_t>(count * kNewcomer, marks_ & kListing)));
  }

  /// It is no longer listed.
  [[nodiscard]] Tree with_height(int height) const { return Tree(height, marks_ & kByKey); }

  [[nodiscard]] int path_bits() const { return bits_for(height() + 1); }
  [[nodiscard]] std::size_t per_leaf() const { return is(kByKey) ? 2 : 3; }
  [[nodiscard]] std::size_t capacity() const { return per_leaf() << path_bits(); }
  /// Lowered until it is not sparse.
  [[nodiscard]] Tree cut_to_fit(std::size_t count) const {
    return with_height(std::min(height(), static_cast<int>(std::bit_width(count | 1) - 1) / 2));
  }
  /// If so after an entry is removed, the tree loses a level.
  [[nodiscard]] bool is_sparse_with(std::size_t count) const {
    return height() > 0 && count < std::size_t{1} << bits_for(height());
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
    return is(kByKey) ? member.as<Tuple>()[0] : member;
  }

 private:
  /// Three bits that are set when it is listed, and count down with each addition.
  static constexpr int kNewcomer = 4;
  static constexpr int kListing = 7 * kNewcomer;
  static constexpr int kFlagBits = 5;

  /// Levels past the end of a hash make no difference.
  static int bits_for(int levels) { return 2 * std::min(levels, 31); }

  /// Not bit-fields, which compilers take apart and put together again at each copy.
  int marks_;
};

namespace trees {

/// Marks a set whose tree has no growth put off.
inline void settle(const Value& set, Tree tree) {
  tree.with(Tree::kOverfull, set.as<Set>().size() > tree.capacity()).mark(set);
}

/// Grows the tree as it grew while the members after the first `old_size` were added.
Tree grow(const Value& set, Tree tree, std::size_t old_size, std::size_t per_leaf);

/// The tree as it is in the original. This may renumber the members.
[[gnu::always_inline]] inline Tree of(const Value& set) {
  const Tree tree = Tree::marked_on(set);
  const bool is_behind = set.as<Set>().size() > tree.capacity() && !tree.is(Tree::kOverfull);
  return is_behind ? grow(set, tree, 0, tree.per_leaf()) : tree;
}

/// Lowers the tree as it sank while the set lost so many members.
void shrink(const Value& set, Tree tree, std::size_t removals);

/// An update clears a set's marks. This is made before one, and marks the set again after it.
class Update {
 public:
  /// For an update that may append members or change images.
  static Update adding_to(const Value& set) { return {set, Tree::marked_on(set)}; }
  /// For one that may remove members. This may renumber them.
  static Update removing_from(const Value& set) { return {set, of(set)}; }

  [[gnu::always_inline]] void added() const {
    const std::size_t count = set_.as<Set>().size() - old_size_;
    if (tree_.is(Tree::kOverfull) && count > 0) [[unlikely]] {
      grow(set_, tree_, old_size_, tree_.per_leaf());
    } else {
      tree_.with_newcomers(count).mark(set_);
    }
  }

  [[gnu::always_inline]] void removed() const {
    const std::size_t size = set_.as<Set>().size();
    if (tree_.is_sparse_with(size) || tree_.is(Tree::kOverfull)) [[unlikely]] {
      return shrink(set_, tree_, old_size_ - size);
    }
    tree_.mark(set_);
  }

 private:
  Update(const Value& set, Tree tree) : set_(set), tree_(tree), old_size_(set.as<Set>().size()) {}

  const Value& set_;
  Tree tree_;
  std::size_t old_size_;
};

/// Gives `set` a copy of its own, with room for `extra` more members.
[[gnu::always_inline]] inline void unshare(Value& set, std::size_t extra = 0) {
  if (!set.is_unshared() || extra > 0) [[unlikely]] {
    const Tree tree = Tree::marked_on(set);
    Set::own(set, extra);
    tree.mark(set);
  }
}

/// Adds one level if `count` is more than the tree's capacity.
void grow_for(const Value& set, std::size_t count);

// The original puts a new entry last among its ties wherever it has had to look for a repeat, and
// first elsewhere. These two are for a set whose members came in turn and were each put first.

/// The tree kept its height meanwhile.
void fill_backwards(const Value& set, Tree tree);
/// The tree grew from nothing.
void grow_backwards(const Value& set, std::size_t per_leaf);

/// The height for all that a display or former lists, repeats included.
constexpr int height_for_list_of(std::size_t count) {
  return static_cast<int>(std::bit_width(count / 6 + 1) - 1) / 2;
}

/// False only if no two entries can have the same hash. It computes none.
bool may_tie(const Set& set, Tree tree = Tree());
/// The same for the union of two sets.
bool may_tie(const Set& one, const Set& other);

}  // namespace trees
}  // namespace polysetl::compat
