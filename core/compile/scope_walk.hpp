#pragma once

#include <algorithm>
#include <vector>

#include "core/ir/ir.hpp"
#include "core/value/stack_room.hpp"

// The one walk over a function's tree that the analyses share. It visits parents before their
// children, and tells the visitor which scopes and loops are around each node.
namespace polysetl::compiler {

class ScopeWalk {
 public:
  /// Calls `visit(node, walk)` for each node of the function's body.
  template <class Visit>
  static void over(const ir::Function& function, const Visit& visit) {
    ScopeWalk walk;
    for (const ir::Parameter& parameter : function.parameters) {
      walk.bound_.push_back(parameter.variable);
    }
    walk.descend(*function.body, nullptr, visit);
  }

  /// Whether `variable` is a parameter, or belongs to a Scope around the node. It is never asked
  /// about a temporary, since each of those has a Scope.
  [[nodiscard]] bool is_bound(const ir::Variable& variable) const {
    assert(!variable.is_temporary);
    return std::ranges::find(bound_, &variable) != bound_.end();
  }
  /// The innermost Scope or Each that a jump from the node would have to leave, or null.
  [[nodiscard]] const ir::Node* enclosing() const { return enclosing_; }

 private:
  template <class Visit>
  void descend(const ir::Node& node, const ir::Node* enclosing, const Visit& visit) {
    enclosing_ = enclosing;
    visit(node, *this);
    const std::size_t bound_outside = bound_.size();
    for (const ir::Expr declared : node.is(ir::Kind::Scope) ? node.declared() : ir::Exprs()) {
      if (!declared->variable().is_temporary) {
        bound_.push_back(&declared->variable());
      }
    }
    for (const ir::Expr& child : node.children) {
      // A loop's source is evaluated before the loop begins.
      const bool is_inside =
          node.is(ir::Kind::Scope) || (node.is(ir::Kind::Each) && &child != &node.children.front());
      with_stack_room([&] { descend(*child, is_inside ? &node : enclosing, visit); });
    }
    bound_.resize(bound_outside);
  }

  std::vector<const ir::Variable*> bound_;
  const ir::Node* enclosing_ = nullptr;
};

}  // namespace polysetl::compiler
