#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/ir/builder.hpp"
#include "dialects/setl2/lower/linker.hpp"

namespace polysetl::setl2 {

/// Gives a body to each routine of a package or class.
void lower_unit(Linker& linker, Unit& unit);
void lower_program(Linker& linker, Routine& main);

using ir::Expr;

/// Lowers the code of one routine to IR, resolving names as it goes.
/// Each group of its methods has the source file named above it.
class Lowering {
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

  struct OpenLoop {
    ir::Label exit;
    ir::Label next;
  };

  /// Whether iterators make new variables, and whether their condition picks the passes that count.
  enum class Binding : std::uint8_t { New, NewUnfiltered, Existing };
  using TargetLoop = std::function<Expr(Expr target, Expr key, Expr body)>;
  using RangeUser =
      std::function<Expr(const std::function<Expr(Expr first, Expr last, Expr step)>&)>;

  // routines.cpp
  void lower_body(const Node& definition, const Names& names);
  Expr first_value(const Node& item, const Names& names);
  Expr lower_lambda(const Node& node);
  Expr bind_method(const Node& node, Routine& method);

  // names.cpp
  [[nodiscard]] ir::Builder at(const Node& node) const { return build_.at(node.focus); }
  Expr error(const Node& node, std::string message, std::vector<Note> notes = {});
  [[nodiscard]] const Entity* find(const std::string& name) const;
  std::optional<Entity> resolve(const Node& node);
  std::optional<Entity> resolve_qualified(const Node& dot);
  Undeclared& undeclared(const Node& name);
  Expr value_of(const Node& node, const Entity& entity);
  Expr own_field(const Node& node);
  Expr lower_dot(const Node& node, const std::function<Expr(const Node&)>& lower_left);
  void report_unset_variables();

  // expressions.cpp
  Expr lower(const Node& node);
  Expr lower_kind(const Node& node);
  Expr lower_name(const Node& node);
  std::vector<Expr> lower_all(std::span<const Node* const> nodes);
  Expr lower_or_null(const Node* node) { return node != nullptr ? lower(*node) : nullptr; }
  Expr combine(const Node& symbol, Expr left, Expr right);
  Expr lower_part(const Node& node, Expr whole);

  // assignments.cpp
  Expr lower_target(const Node& node);
  Expr lower_place(const Node& node, bool is_read);
  Expr lower_declared_place(const Node& node, const Entity& entity);
  Expr lower_update(const Node& node);
  Expr lower_extract(const Node& node);

  // calls.cpp
  Expr lower_call(const Node& call, const Node& callee, std::span<const Node* const> arguments,
                  bool is_statement);
  std::optional<Expr> call_entity(const Node& call, const Node& callee, const Entity& entity,
                                  std::span<const Node* const> arguments);
  Expr lower_receiver(const Node& node);
  bool check_count(const Node& call, std::string_view name, std::size_t least, std::size_t most,
                   std::size_t given);
  Expr lower_argument(const Node& node, Mode mode);
  Expr call_routine(const Node& call, Routine& routine, std::span<const Node* const> arguments);
  Expr call_builtin(const Node& call, const BuiltinName& builtin,
                    std::span<const Node* const> arguments);
  Expr call_foreign(const Node& call, Expr callee, std::span<const Node* const> arguments);
  Expr create_object(const Node& call, const Unit& unit, std::span<const Node* const> arguments);

  // statements.cpp
  Expr lower_block(const Node& block);
  Expr lower_statement(const Node& node);
  Expr lower_branch(const Node* node, bool is_statement);
  Expr lower_if(const Node& node, bool is_statement);
  Expr lower_case_construct(const Node& node, bool is_statement);
  Expr lower_loop(const Node& node);
  Expr lower_loop_body(const Node& block, OpenLoop loop);
  Expr lower_jump(const Node& node);
  Expr lower_assert(const Node& node);

  // iterators.cpp
  Expr iterate(const Node& iterators, Binding binding,
               const std::function<Expr(const ir::Loop&, ir::Exprs targets)>& use);
  Expr bind(const Node& pattern, Names& names, std::vector<Expr>& variables);
  TargetLoop loop_over(const Node& source, Op each, const Node* pattern);
  Expr lower_member_source(const Node& source, const Node* pattern);
  RangeUser lower_bounds(const Node& range);
  Expr lower_range(const Node& node);
  Expr lower_former(const Node& node);
  Expr lower_exists(const Node& node);
  Expr lower_for_all(const Node& node);
  Expr lower_compound(const Node& node);

  Linker& linker_;
  Routine& routine_;
  ir::Builder build_;
  /// The routine's names, or those of the iterators that are open.
  const Names* names_;
  std::map<std::string, Undeclared> undeclared_;
  std::vector<OpenLoop> loops_;
};

}  // namespace polysetl::setl2
