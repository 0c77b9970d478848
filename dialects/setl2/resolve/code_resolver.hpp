#pragma once

#include <map>
#include <string_view>

#include "dialects/setl2/resolve/resolver.hpp"

namespace polysetl::setl2 {

/// Resolves and checks the code of one routine, and then in the routines within it.
/// Each group of its methods has the source file named above it.
class CodeResolver final : common::CodeWalker {
 public:
  CodeResolver(Resolver& resolver, Routine& routine)
      : CodeWalker(resolver.reporter_),
        resolver_(resolver),
        recorder_(resolver.recorder_),
        routine_(routine),
        names_(&routine.names) {}

  // uses.cpp
  /// For a procedure, method or lambda.
  void resolve_procedure();
  void resolve_main();
  void resolve_initialiser();

 private:
  using Role = common::Role;

  /// A variable that the routine mentions without declaring.
  struct Undeclared {
    Entity* entity;
    Span first_use;
    bool is_assigned = false;
    bool is_called = false;
  };

  // uses.cpp
  void resolve_body(const Node& definition, const Names& names);
  void visit_expression(const Node& node) override;
  void visit_statement(const Node& node) override;
  void visit_place(const Node& place, Role role) override;
  void visit_iterators(const Node& construct, const view::Iterators& iterators,
                       const std::function<void()>& visit_rest) override;
  void visit_unparsed_name(const Node& name) override;
  void note_assigned(const Node& node) override;
  void excuse(const Node& node) override;
  [[nodiscard]] std::optional<Value> constant_named(const Node& node) const override;
  void visit_name(const Node& name, Role role);
  void visit_call(const Node& call, const Node& callee, NodeSpan arguments);
  void visit_lambda(const Node& node);
  void bind(const Node& pattern, Span scope, Names& names);

  // checks.cpp
  void check_value(const Node& name, const Entity& entity);
  void check_place(const Node& name, const Entity& entity);
  void check_call(const Node& call, const Node& callee, const Entity& entity, std::size_t count);
  void check_current_object(const Node& member);
  const Routine* choose_creator(const Node& call, const Unit& unit, std::size_t argument_count);

  // names.cpp
  /// Whether this is the code of an entry at the prompt, whose variables outlive it.
  [[nodiscard]] bool is_entry() const { return resolver_.is_interactive() && routine_.is_main; }
  [[nodiscard]] Entity* find(const std::string& name) const;
  Entity* look_up(const Node& node);
  [[nodiscard]] const Routine* enclosing_routine(const Node& name) const;
  [[nodiscard]] bool is_qualifier(const Node& node) const;
  Entity* look_up_qualified(const Node& dot);
  Entity* look_up_callee(const Node& callee);
  Entity& undeclared(const Node& name);
  void settle(const Node& node, Entity& entity, Role role);
  const Node& settle_selection(const Node& dot, Role role);
  const Node& object_of(const Node& dot);

  // unset.cpp
  void note_unset_variables();
  void explain_missing_use(common::UnsetVariable& variable) const;

  Resolver& resolver_;
  common::Recorder& recorder_;
  Routine& routine_;
  /// The routine's names, or those of the iterators that are open.
  const Names* names_;
  /// The text in which its undeclared variables are visible.
  Span statements_;
  std::map<std::string_view, Undeclared> undeclared_;
};

}  // namespace polysetl::setl2
