#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

// How tall the tree of a set is in the original system. A tree of height 0 has four leaves.
namespace polysetl::compat::heights {

constexpr int kMostLevels = 31;
constexpr std::size_t kMembersPerLeaf = 3;

constexpr std::size_t nodes_at(int level) {
  return std::size_t{1} << 2 * std::min(level, kMostLevels);
}

/// If so after an entry is added, the tree gains a level.
constexpr bool is_crowded(int height, std::size_t count, std::size_t per_leaf = kMembersPerLeaf) {
  return count > per_leaf * nodes_at(height + 1);
}

/// If so after an entry is removed, the tree loses a level.
constexpr bool is_sparse(int height, std::size_t count) {
  return height > 0 && count < nodes_at(height);
}

/// After a set's size goes from `count` to `new_count`, one member at a time.
constexpr int after_change(int height, std::size_t count, std::size_t new_count,
                           std::size_t per_leaf = kMembersPerLeaf) {
  while (count < new_count) {
    height += is_crowded(height, ++count, per_leaf) ? 1 : 0;
  }
  while (count > new_count) {
    height -= is_sparse(height, --count) ? 1 : 0;
  }
  return height;
}

constexpr int cut_to_fit(int height, std::size_t count) {
  while (is_sparse(height, count)) {
    --height;
  }
  return height;
}

/// Chosen for all that a display or former lists, repeats included.
constexpr int for_list_of(std::size_t count) {
  return static_cast<int>(std::bit_width(count / 2 / kMembersPerLeaf + 1) - 1) / 2;
}

}  // namespace polysetl::compat::heights
