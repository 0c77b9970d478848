#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dialects/common/lower/lowering.hpp"
#include "dialects/setl2/lower/linker.hpp"

namespace polysetl::setl2 {

/// Gives a body to each routine of a package or class.
void lower_unit(Linker& linker, Unit& unit);
void lower_program(Linker& linker, Routine& main);

using ir::Expr;

/// Lowers the code of one routine to IR, resolving names as it goes.
/// Each group of its methods has the source file named above it.
class Lowering final : common::Lowering {
 public:
  Lowering(Linker& linker, Routine& routine);

  // routines.cpp
  /// For a procedure, method or lambda.
  void lower_procedure();
  void lower_main();
  /// Makes the routine's body give first values to the unit's items that `is_wanted`.
  void lower_initialisers(const std::function<bool(const Node&, bool is_public)>& is_wanted);

 private:
  /// A variable that the routine mentions without declaring.
  struct Undeclared {
    ir::Variable* variable;
    Span first_read = {};
    bool is_assigned = false;
  };

  // routines.cpp
  void lower_body(const Node& definition, const Names& names);
  Expr first_value(const Node& item, const Names& names);
  Expr lower_lambda(const Node& node);
  Expr bind_method(const Node& node, Routine& method);

  // names.cpp
  [[nodiscard]] const Entity* find(const std::string& name) const;
  std::optional<Entity> resolve(const Node& node);
  [[nodiscard]] const Routine* enclosing_routine(const Node& name) const;
  [[nodiscard]] bool is_qualifier(const Node& node) const;
  std::optional<Entity> resolve_qualified(const Node& dot);
  Undeclared& undeclared(const Node& name);
  Expr value_of(const Node& node, const Entity& entity);
  Expr own_field(const Node& node);
  const Node& object_of(const Node& dot);
  Expr lower_dot(const Node& node, const std::function<Expr(const Node&)>& lower_left);
  void report_unset_variables();

  // expressions.cpp
  Expr lower_expression(const Node& node) override;
  Expr lower_name(const Node& node);
  Expr combine(const Node& symbol, Expr left, Expr right) override;
  const Native& internal(std::string_view name) override { return linker_.internal(name); }

  // assignments.cpp
  Expr lower_place(const Node& node, bool is_read) override;
  Expr lower_declared_place(const Node& node, const Entity& entity);
  [[nodiscard]] Op update_op_of(const Node& update) const override;

  // calls.cpp
  Expr lower_call(const Node& call, const Node& callee, NodeSpan arguments, bool is_statement);
  std::optional<Expr> call_entity(const Node& call, const Node& callee, const Entity& entity,
                                  NodeSpan arguments);
  Expr lower_receiver(const Node& node);
  Expr call_routine(const Node& call, Routine& routine, NodeSpan arguments);
  Expr call_builtin(const Node& call, const BuiltinName& builtin, NodeSpan arguments);
  Expr call_foreign(const Node& call, Expr callee, NodeSpan arguments);
  Routine* creator_of(const Node& call, const Unit& unit, std::size_t argument_count);
  Expr create_object(const Node& call, const Unit& unit, NodeSpan arguments);

  // statements.cpp
  Expr lower_statement(const Node& node) override;
  Expr lower_repeated_label(Expr label) override;
  Expr lower_assert(const Node& node);

  // iterators.cpp
  Expr iterate(const Node& iterators, Iteration iteration, const LoopUser& use) override;
  Expr bind(const Node& pattern, Names& names, std::vector<Expr>& variables);
  Expr lower_member_source(const Node& source, const Node* pattern) override;

  Linker& linker_;
  Routine& routine_;
  /// The routine's names, or those of the iterators that are open.
  const Names* names_;
  std::map<std::string, Undeclared> undeclared_;
};

}  // namespace polysetl::setl2
