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

  enum Kind : std::uint8_t { kByMember, kByKey };

  /// A tree of height 0 has four leaves.
  explicit Tree(int height = 0, Kind kind = kByMember) : marks_(height << kFlagBits | kind) {}

  /// As the marks stand, perhaps with growth put off.
  static Tree marked_on(const Value& set) { return from_marks(set.as<Set>().order_marks); }
  void mark(const Value& set) const { set.as<Set>().order_marks = marks_; }

  [[nodiscard]] int height() const { return marks_ >> kFlagBits; }
  [[nodiscard]] bool is_by_key() const { return (marks_ & kByKey) != 0; }

  /// It was left with more than its capacity, and grows at the next addition. In any other tree,
  /// what is over its capacity was added one at a time, and the growth has been put off.
  [[nodiscard]] bool is_overfull() const { return (marks_ & kOverfull) != 0; }
  /// With `count` entries, and no growth put off.
  [[nodiscard]] Tree holding(std::size_t count) const {
    return from_marks((marks_ & ~kOverfull) | (count > capacity() ? kOverfull : 0));
  }

  /// A set is listed when its places are in the tree's order.
  [[nodiscard]] bool is_listed() const { return (marks_ & kListing) == kListing; }
  [[nodiscard]] Tree listed() const { return from_marks(marks_ | kListing); }
  /// How many members were appended since it was listed, if it ever was and they are few.
  [[nodiscard]] std::optional<std::size_t> newcomers() const {
    return (marks_ & kListing) == 0 ? std::nullopt
                                    : std::optional((~marks_ & kListing) / kNewcomer);
  }
  [[nodiscard]] Tree with_newcomers(std::size_t count) const {
    const std::size_t drop = std::min<std::size_t>(count * kNewcomer, marks_ & kListing);
    return from_marks(marks_ - static_cast<int>(drop));
  }

  /// It is no longer listed.
  [[nodiscard]] Tree with_height(int height) const {
    return from_marks(height << kFlagBits | (marks_ & kByKey));
  }

  [[nodiscard]] int path_bits() const { return bits_for(height() + 1); }
  [[nodiscard]] std::size_t per_leaf() const { return is_by_key() ? 2 : 3; }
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
  /// Quicker than comparing the ranks of two hashes.
  [[nodiscard]] bool precedes(std::int64_t hash, std::int64_t other) const {
    const int level_shift = std::countr_zero(static_cast<std::uint64_t>(hash ^ other)) & ~1;
    return level_shift < path_bits() ? (hash >> level_shift & 3) < (other >> level_shift & 3)
                                     : hash < other;
  }
  /// How many of a rank's leading bits are enough to tell most of `count` entries apart.
  [[nodiscard]] int bucket_bits(std::size_t count) const {
    return std::min(path_bits(), static_cast<int>(std::bit_width(count | 1)));
  }

  /// Its member, or the member's key.
  [[nodiscard]] const Value& entry_of(const Value& member) const {
    return is_by_key() ? member.as<Tuple>()[0] : member;
  }

 private:
  static constexpr int kOverfull = 2;
  /// Three bits that are set when it is listed, and count down with each addition.
  static constexpr int kNewcomer = 4;
  static constexpr int kListing = 7 * kNewcomer;
  static constexpr int kFlagBits = 5;

  static Tree from_marks(int marks) {
    Tree tree;
    tree.marks_ = marks;
    return tree;
  }

  /// Levels past the end of a hash make no difference.
  static int bits_for(int levels) { return 2 * std::min(levels, 31); }

  /// Not bit-fields, which compilers take apart and put together again at each copy.
  int marks_;
};

}  // namespace polysetl::compat
