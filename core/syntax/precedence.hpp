#pragma once

#include <optional>
#include <utility>

namespace polysetl::syntax {

/// How tightly an infix operator holds its operands. It groups to the left when the two are equal,
/// and to the right when `right` is lower.
struct Priority {
  int left;
  int right;

  static constexpr Priority left_grouping(int level) { return {2 * level, 2 * level}; }
  static constexpr Priority right_grouping(int level) { return {2 * level, 2 * level - 1}; }
  /// The floor for an expression that may have operators of `level` and tighter.
  static constexpr int floor_below(int level) { return 2 * level - 1; }
};

/// Precedence climbing. Extends `left` with each operator that holds tighter than `floor`.
/// `priority_ahead()` describes the next token if it is an infix operator, and
/// `combine(left, right_floor)` takes that operator and its right operand.
template <class Tree, class PriorityAhead, class Combine>
Tree climb(Tree left, int floor, PriorityAhead priority_ahead, Combine combine) {
  for (std::optional<Priority> priority = priority_ahead(); priority && priority->left > floor;
       priority = priority_ahead()) {
    left = combine(std::move(left), priority->right);
  }
  return left;
}

}  // namespace polysetl::syntax
