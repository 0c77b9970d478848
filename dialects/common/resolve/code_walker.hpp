#pragma once

#include <functional>
#include <optional>

#include "dialects/common/resolve/reporter.hpp"
#include "dialects/common/syntax/views.hpp"

namespace polysetl::common {

using analysis::Role;

/// Yields the value of a name, if that is known before the run.
using ConstantNames = std::function<std::optional<Value>(const Node& name)>;

/// The value of a literal or of such a name, with any minus signs before it. Otherwise nothing.
std::optional<Value> constant_value(const Node& node, const ConstantNames& value_of_name);

/// The resolvers' walk over the code of one routine, as far as SETL and SETL2 share it. It knows
/// whether each node stands as a statement, a value or the target of an assignment, and reports a
/// node that cannot stand where it does. `Lowering` takes the same path through the tree, and
/// relies on these checks. A dialect derives from it, and supplies names and calls.
class CodeWalker {
 public:
  CodeWalker(const CodeWalker&) = delete;
  CodeWalker& operator=(const CodeWalker&) = delete;
  virtual ~CodeWalker() = default;

 protected:
  explicit CodeWalker(Reporter& reporter) : reporter_(reporter) {}

  // What a dialect supplies. Each of the first three handles the nodes that the dialect treats in
  // its own way, and hands the others to its namesake with `shared` in its name.

  virtual void visit_expression(const Node& node) = 0;
  virtual void visit_statement(const Node& node) = 0;
  /// For a variable, or a part of one, that is written or updated.
  virtual void visit_place(const Node& place, Role role) = 0;
  /// Visits the iterators of `construct`, and then calls `visit_rest` with their variables in
  /// scope.
  virtual void visit_iterators(const Node& construct, const view::Iterators& iterators,
                               const std::function<void()>& visit_rest) = 0;
  /// For the body of a loop, or a clause such as `init`.
  virtual void visit_loop_block(const Node& block) { visit_block(block); }
  virtual void visit_unparsed_name(const Node& name) = 0;

  // These three are about a node that has been visited, and do nothing unless it is a name.

  /// It is given a whole new value.
  virtual void note_assigned(const Node& node) = 0;
  /// It is normal for a variable here to be unread or unset, so that is no sign of a misspelling.
  virtual void excuse(const Node& node) = 0;
  [[nodiscard]] virtual std::optional<Value> constant_named(const Node& node) const = 0;

  /// Visits an expression. Null is passed over.
  void visit(const Node* node);
  void visit_all(NodeSpan nodes);
  /// With `echoes`, a bare expression may stand as a statement, as it may at the prompt.
  void visit_block(const Node& block, bool echoes = false);
  /// Visits a place, or a tuple of targets. Null is passed over.
  void visit_target(const Node* target, Role role);
  void visit_argument(const Node& argument, Mode mode);
  /// Visits the place of which a part is assigned.
  void visit_whole(const Node& place);
  void visit_shared_expression(const Node& node);
  void visit_shared_statement(const Node& node);
  void visit_shared_place(const Node& place);

  Reporter& reporter_;

 private:
  void visit_branch(const Node* branch, bool is_statement);
  void visit_if(const Node& node, bool is_statement);
  void visit_case(const Node& node, bool is_statement);
  void visit_iteration(const Node& construct, const Node* iterators,
                       const std::function<void()>& visit_rest);
  void visit_clauses(const Node& construct, const Node& clauses,
                     const std::function<void()>& visit_body);
  void visit_pass(const Node& construct, const Node* block);
  void visit_jump(const Node& jump);
  void refuse_statement(const Node& node);

  /// The loops that can be left or continued from the current node, outermost first.
  Nodes loops_;
};

}  // namespace polysetl::common
