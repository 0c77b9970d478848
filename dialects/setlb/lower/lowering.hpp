#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "core/ir/builder.hpp"
#include "dialects/setlb/lower/globals.hpp"
#include "dialects/setlb/lower/survey.hpp"

namespace polysetl::setlb {

using ir::Expr;

/// Lowers a deck's routines and statements, and yields the function that runs it.
ir::Function& lower_deck(const Node& deck, Globals& globals, Diagnostics& diagnostics);

struct DeckContext {
  Globals& globals;
  const Survey& survey;
  Diagnostics& diagnostics;
  bool has_indirect_updates;
  /// The globals that the lowered code names.
  Names used = {};
};

/// Lowers one `Body`. Each group of its methods has the source file named above it.
class Lowering {
 public:
  // bodies.cpp
  Lowering(DeckContext& deck, const Body& body, ir::Function& function);
  void lower_routine();
  /// A chunk, or the block of a module.
  Expr lower_statements(const Node& node, std::size_t chunk);

 private:
  struct Label {
    const Node* node;
    /// The routine, chunk or block of a CASE in which it can be named.
    const Node* home;
    /// The same, or a loop: no jump comes from outside this.
    const Node* region;
    ir::Label mark;
    Value value;
  };

  struct Exits {
    ir::Label quit;
    ir::Label next_pass;
  };

  /// Makes something of an operator's result.
  using Finish = std::function<Expr(Expr)>;
  /// What an operator or call does with its operands when it has no alias.
  using Usual = std::function<Expr(ir::Exprs)>;

  // bodies.cpp
  Expr lower_with_labels(const Node& node);
  void find_labels(const Node& node, const Node* home, const Node* region);
  void bind_tags();
  [[nodiscard]] const Label* find_label(std::string_view name) const;
  [[nodiscard]] const Value* find_constant(const std::string& name) const;
  [[nodiscard]] bool is_global(const std::string& name) const;
  [[nodiscard]] const Native* find_library_routine(const std::string& name) const;
  ir::Variable& variable(const std::string& name);
  Expr lower_name(const Node& node);
  Expr lower_target(const Node& node);
  Expr lower_place(const Node& node);
  [[nodiscard]] bool is_assignable(const Node& node) const;

  // statements.cpp
  Expr lower_block(const Node& node);
  Expr lower_statement(const Node& node);
  Expr lower_echo(const Node& node);
  Expr lower_assignment(const Node& node);
  Expr lower_if(const Node& node);
  Expr lower_loop(const Node& node);
  Expr lower_within(const Node& region, const Node& block);
  Expr lower_goto(const Node& node);
  Expr lower_return(const Node& node);

  // cases.cpp
  Expr lower_case(const Node& node);
  std::optional<Value> tag_value(const Node& tag);

  // expressions.cpp
  Expr lower(const Node& node);
  Expr lower_expression(const Node& node);
  std::vector<Expr> lower_all(std::span<const Node* const> nodes);
  Expr lower_part(const Node& node, Expr whole);

  // operators.cpp
  Expr lower_operator(const Node& node, const Finish& finish);
  Expr lower_logic(const Node& node);
  Expr apply_built_in(const Node& node, ir::Exprs operands);
  Expr apply_operator(const Node& node, std::vector<Expr> operands, const Finish& finish);
  Expr with_alias(const Node& node, std::string_view name, std::vector<Expr> operands,
                  const Usual& usual, const Finish& finish);
  [[nodiscard]] bool yields_truth(const Node& node) const;

  // calls.cpp
  Expr lower_call(const Node& node);
  Expr lower_direct_call(const Node& node, const Body& routine);
  Expr lower_aliased_call(const Node& node);
  Expr lower_unknown_call(const Node& node);
  Expr lower_argument(const Node& node, Mode mode);
  [[nodiscard]] const Body* find_fixed_routine(const Node& callee) const;
  [[nodiscard]] bool is_unknown(const Node& callee) const;

  // iterators.cpp
  ir::Loop lower_loops(const Node& iterators, bool is_filtered = true);
  ir::Loop lower_iterator(const Node& node);
  Expr lower_exists(const Node& node);
  Expr lower_compound(const Node& node);

  [[nodiscard]] ir::Builder at(const Node& node) const { return build_.at(node.span); }
  [[nodiscard]] Expr call_word(const Node& node, std::string_view word, ir::List arguments) const {
    return at(node).call(globals_.natives.word(word), arguments);
  }
  Expr error(const Node& node, std::string message, std::vector<Note> notes = {}) {
    deck_.diagnostics.error(node.focus, std::move(message), std::move(notes));
    return build_.undefined();
  }

  DeckContext& deck_;
  Globals& globals_;
  const Survey& survey_;
  const Body& body_;
  ir::Builder build_;
  std::size_t chunk_;
  /// In a module, the names that are not global.
  syntax::NameTable<ir::Variable*> own_variables_;
  std::vector<Expr> scoped_;
  syntax::NameTable<Value> tags_;
  syntax::NameTable<std::vector<Label>> labels_;
  /// Innermost last.
  std::vector<const Node*> regions_;
  std::vector<Exits> exits_;
  /// What the Operand nodes of a compound operator stand for.
  std::array<Expr, 2> operands_ = {};
};

}  // namespace polysetl::setlb
