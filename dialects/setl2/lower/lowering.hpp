#pragma once

#include <functional>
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
  Lowering(Translation& translation, const Routine& routine, Diagnostics& diagnostics);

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

  // names.cpp
  [[nodiscard]] const Entity* entity_of(const Node& node) const;
  const Native* native_of(const Node& use, const Entity& entity);
  Expr value_of(const Node& node, const Entity& entity);
  Expr own_field(const Node& node);
  Expr lower_dot(const Node& node, const std::function<Expr(const Node&)>& lower_left);

  // expressions.cpp
  Expr lower_expression(const Node& node) override;
  Expr lower_name(const Node& node);
  Expr combine(const Node& symbol, Expr left, Expr right) override;
  const Native& internal(std::string_view name) override { return translation_.internal(name); }

  // assignments.cpp
  Expr lower_place(const Node& node, bool is_read) override;
  Expr lower_declared_place(const Node& node, const Entity& entity);
  [[nodiscard]] Op update_op_of(const Node& update) const override;

  // calls.cpp
  Expr lower_call(const Node& call, const Node& callee, NodeSpan arguments, bool is_statement);
  /// Null if the entity is a value, which only the run can tell how to apply.
  Expr call_entity(const Node& call, const Node& callee, const Entity& entity, NodeSpan arguments);
  Expr lower_receiver(const Node& node);
  Expr call_routine(const Node& call, const Routine& routine, NodeSpan arguments);
  Expr call_builtin(const Node& call, const Builtin& builtin, NodeSpan arguments);
  Expr call_foreign(const Node& call, Expr callee, NodeSpan arguments);
  const Routine* creator_of(const Node& call, const Unit& unit, std::size_t argument_count);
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
