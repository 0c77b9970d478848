#pragma once

#include "compat/set_order/tree.hpp"

/// How the tree of a set grows and sinks as the set changes.
namespace polysetl::compat::trees {

/// Marks a set whose tree has no growth put off.
inline void settle(const Value& set, Tree tree) {
  tree.holding(set.as<Set>().size()).mark(set);
}

/// Grows the tree as it grew while the members after the first `old_size` were added.
Tree grow(const Value& set, Tree tree, std::size_t old_size, std::size_t per_leaf);

/// The tree as it is in the original. This may renumber the members.
[[gnu::always_inline]] inline Tree of(const Value& set) {
  const Tree tree = Tree::marked_on(set);
  const bool is_behind = set.as<Set>().size() > tree.capacity() && !tree.is_overfull();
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
    if (tree_.is_overfull() && count > 0) [[unlikely]] {
      grow(set_, tree_, old_size_, tree_.per_leaf());
    } else {
      tree_.with_newcomers(count).mark(set_);
    }
  }

  [[gnu::always_inline]] void removed() const {
    const std::size_t size = set_.as<Set>().size();
    if (tree_.is_sparse_with(size) || tree_.is_overfull()) [[unlikely]] {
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
    const std::uint32_t cached_hash = set.as<Set>().cached_hash;
    Set::own(set, extra).cached_hash = cached_hash;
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

}  // namespace polysetl::compat::trees
