#pragma once

#include <functional>
#include <initializer_list>
#include <vector>

#include "core/ir/ir.hpp"

// How a front end makes IR. A `Builder` has one function for each kind of node, which puts the
// children in their proper order, and a few that compose the forms that most dialects need.
namespace polysetl::ir {

/// A list of nodes, from braces or from a vector. It borrows them for the length of one call.
class List : public Exprs {
 public:
  List() = default;
  // NOLINTBEGIN(google-explicit-constructor): converting is all that this type is for
  List(std::initializer_list<Expr> nodes) : Exprs(nodes.begin(), nodes.size()) {}
  List(const std::vector<Expr>& nodes) : Exprs(nodes) {}
  List(Exprs nodes) : Exprs(nodes) {}
  // NOLINTEND(google-explicit-constructor)
};

/// Wraps a loop's body in the loop. Formers, quantifiers and reductions are made of these.
using Loop = std::function<Expr(Expr body)>;

/// Makes the nodes of one function, all with the same span. It is cheap to copy.
class Builder {
 public:
  Builder(Module& module, Function& function, Span span = {})
      : module_(&module), function_(&function), span_(span) {}

  [[nodiscard]] Builder at(Span span) const { return {*module_, *function_, span}; }
  [[nodiscard]] Function& function() const { return *function_; }
  [[nodiscard]] Label label() const { return module_->add_label(); }
  /// A new variable, for a `scope`.
  [[nodiscard]] Expr temporary() const { return variable(module_->add_temporary(*function_)); }

  // One function for each kind of node.
  [[nodiscard]] Expr constant(Value value) const;
  [[nodiscard]] Expr undefined() const { return constant({}); }
  [[nodiscard]] Expr boolean(bool truth) const { return constant(Value::boolean(truth)); }
  [[nodiscard]] Expr integer(std::int64_t number) const { return constant(Value::integer(number)); }
  [[nodiscard]] Expr variable(Variable& variable) const;
  [[nodiscard]] Expr unary(Op op, Expr operand) const;
  [[nodiscard]] Expr binary(Op op, Expr left, Expr right) const;
  [[nodiscard]] Expr tuple(List components) const;
  [[nodiscard]] Expr set(List members) const;
  [[nodiscard]] Expr record(const Shape& shape) const;
  [[nodiscard]] Expr part(Op op, Expr whole, List keys) const;
  [[nodiscard]] Expr member(Expr record, const MemberSite& site) const;
  [[nodiscard]] Expr skip() const;
  [[nodiscard]] Expr closure(Function& function) const;
  [[nodiscard]] Expr assign(Expr target, Expr value) const;
  [[nodiscard]] Expr update(Op op, Expr place, Expr operand) const;
  [[nodiscard]] Expr extract(Op op, Expr place) const;
  [[nodiscard]] Expr sequence(List nodes) const;
  [[nodiscard]] Expr scope(List variables, Expr body) const;
  [[nodiscard]] Expr choose(Expr condition, Expr then, Expr otherwise = nullptr) const;
  [[nodiscard]] Expr switch_on(Expr subject, Expr otherwise, List cases) const;
  [[nodiscard]] Expr switch_case(List constants, Expr body) const;
  [[nodiscard]] Expr repeat_while(Expr condition, Expr body) const;
  [[nodiscard]] Expr each(Expr target, Expr source, Expr body) const;
  [[nodiscard]] Expr each_pair(Op op, Expr key, Expr image, Expr source, Expr body) const;
  [[nodiscard]] Expr count(Expr target, Expr first, Expr last, Expr step, Expr body) const;
  [[nodiscard]] Expr block(Label label, Expr body) const;
  [[nodiscard]] Expr exit(Label label, Expr value = nullptr) const;
  [[nodiscard]] Expr mark(Label label) const;
  [[nodiscard]] Expr go_to(Label label) const;
  [[nodiscard]] Expr return_value(Expr value = nullptr) const;
  [[nodiscard]] Expr call(Function& function, List arguments) const;
  [[nodiscard]] Expr call(const Native& native, List arguments) const;
  [[nodiscard]] Expr call_value(Expr callee, List arguments, Op otherwise = Op::Call) const;
  [[nodiscard]] Expr call_method(Expr receiver, const MemberSite& site, List arguments) const;
  /// The target itself, for `Mode::In`.
  [[nodiscard]] Expr argument(Mode mode, Expr target) const;
  [[nodiscard]] Expr statement(Expr node) const;

  // The forms that the dialects share, made of the nodes above.

  /// Gives `use` a temporary that holds `value`.
  [[nodiscard]] Expr let(Expr value, const std::function<Expr(Expr)>& use) const;
  /// Evaluates the keys of `place` once, and gives `use` the same place with temporaries for keys.
  /// That one can be read and assigned any number of times, as `t(next()) ?:= 0` needs.
  [[nodiscard]] Expr let_place(Expr place, const std::function<Expr(Expr)>& use) const;
  /// Both take truth values, and evaluate `right` only if they must.
  [[nodiscard]] Expr both(Expr left, Expr right) const;
  [[nodiscard]] Expr either(Expr left, Expr right) const;
  [[nodiscard]] Expr is_undefined(Expr value) const;
  [[nodiscard]] Expr form_set(const Loop& loop, Expr member) const;
  [[nodiscard]] Expr form_tuple(const Loop& loop, Expr component) const;
  /// Whether `loop` ever reaches its body. `otherwise` runs if it does not.
  [[nodiscard]] Expr exists(const Loop& loop, Expr otherwise = nullptr) const;
  [[nodiscard]] Expr for_all(const Loop& loop, Expr condition) const;
  /// Combines the items from the left. Without `first`, no items give the undefined value.
  /// `combine` is given the total and the item as temporaries, and yields the new total.
  [[nodiscard]] Expr reduce(const Loop& loop, Expr item, Expr first,
                            const std::function<Expr(Expr, Expr)>& combine) const;

 private:
  [[nodiscard]] Expr make(Kind kind, List children = {}, Node::Detail detail = {},
                          Op op = Op::None) const;
  [[nodiscard]] Expr or_undefined(Expr node) const { return node != nullptr ? node : undefined(); }

  Module* module_;
  Function* function_;
  Span span_;
};

}  // namespace polysetl::ir
