#pragma once

#include <string>
#include <vector>

#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl2/lower/translation.hpp"

namespace polysetl::setl2 {

using ir::Expr;

/// Lowers the code of one routine to IR, once its names are resolved.
/// Each group of its methods has the source file named above it.
class Lowering final : common::Lowering {
 public:
  Lowering(Translation& translation, const Routine& routine);

  // routines.cpp
  /// For a procedure, method or lambda.
  void lower_procedure();
  void lower_main();
  /// For a routine that gives first values to some items of its unit. If none of them needs code,
  /// its function is left without a body.
  void lower_initialiser();

 private:
  // routines.cpp
  void lower_body(const Node& definition, const Names& names);
  Expr first_value(const Node& item, const Names& names);
  Expr lower_lambda(const Node& node);
  Expr bind_method(const Node& node, const Routine& method);

  // expressions.cpp
  Expr lower_expression(const Node& node) override;
  Expr lower_name(const Node& node);
  Expr lower_place(const Node& node) override;
  [[nodiscard]] const Entity* entity_of(const Node& node) const;
  [[nodiscard]] Expr self_at(const Node& node) const;
  Expr own_field(const Node& node);
  const Native* native_of(const Entity& entity);
  Expr value_of(const Node& node, const Entity& entity);
  Expr lower_dot(const Node& node, Expr whole);
  const Native& internal(std::string_view name) override { return translation_.internal(name); }

  // calls.cpp
  Expr lower_call(const Node& call, const Node& callee, NodeSpan arguments, bool is_statement);
  /// Null if the entity is a value, which only the run can tell how to apply.
  Expr call_entity(const Node& call, const Node& callee, const Entity& entity, NodeSpan arguments);
  Expr lower_receiver(const Node& node);
  Expr call_routine(const Node& call, const Routine& routine, NodeSpan arguments);
  Expr call_foreign(const Node& call, Expr callee, NodeSpan arguments);
  Expr create_object(const Node& call, const Unit& unit, NodeSpan arguments);

  // statements.cpp
  Expr lower_statement(const Node& node) override;
  Expr lower_repeated_label(Expr label) override;
  Expr lower_assert(const Node& node);

  // iterators.cpp
  Expr iterate(const Node& iterators, Iteration iteration, const LoopUser& use) override;
  Expr bind(const Node& pattern, std::vector<Expr>& variables);
  Expr lower_member_source(const Node& source, const Node* pattern) override;

  Translation& translation_;
  const Routine& routine_;
  ir::Function& function_;
  /// The current instance, or null.
  ir::Variable* self_;
};

}  // namespace polysetl::setl2
