#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "core/dialect.hpp"
#include "core/ir/builder.hpp"
#include "dialects/setlb/resolve/resolution.hpp"
#include "dialects/setlb/runtime/natives.hpp"

namespace polysetl::setlb {

using ir::Expr;

/// All that the sources of one deck share.
struct Globals {
  Globals(Interpreter& interpreter, Purpose purpose);

  ir::Variable& variable(const std::string& name);

  Interpreter& interpreter;
  DeckSemantics semantics;
  ir::Module module;
  syntax::NameTable<Native> natives;
  /// Null if code that comes later may use the variables.
  ir::Function* owner = nullptr;
  syntax::NameTable<ir::Variable*> variables;
  syntax::NameTable<Value> declared_tags;
  /// Null in a deck that never mentions VARDEF.
  ir::Variable* vardef = nullptr;
};

/// Lowers a deck that was resolved without errors, and yields the function that runs it.
ir::Function& lower_deck(const Resolution& names, Globals& globals);

struct DeckContext {
  Globals& globals;
  const Resolution& names;
  bool has_indirect_updates;
  std::unordered_map<const Body*, ir::Function*> functions = {};
  /// The globals that the lowered code names.
  Names used = {};
};

/// Lowers one `Body`. The comments below name the source files that hold its methods.
class Lowering {
 public:
  // bodies.cpp
  Lowering(DeckContext& deck, const Body& body, ir::Function& function);
  void lower_routine();
  /// A chunk, or the block of a module.
  Expr lower_statements(const Node& node);

 private:
  struct Label {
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
  const Label& label(const Symbol& symbol);
  [[nodiscard]] const Value& tag(const Symbol& symbol) const;
  ir::Variable& variable(const Symbol& symbol);
  Expr lower_name(const Node& node);
  Expr lower_target(const Node& node);
  Expr lower_place(const Node& node);

  // statements.cpp
  Expr lower_block(const Node& node);
  Expr lower_statement(const Node& node);
  Expr lower_echo(const Node& node);
  Expr lower_assignment(const Node& node);
  Expr lower_if(const Node& node);
  Expr lower_loop(const Node& node);
  Expr lower_case(const Node& node);
  Expr lower_goto(const Node& node);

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
  Expr lower_argument(const Node& node, Mode mode);

  // iterators.cpp
  ir::Loop lower_loops(const Node& iterators, bool is_filtered = true);
  ir::Loop lower_iterator(const Node& node);
  Expr lower_exists(const Node& node);
  Expr lower_compound(const Node& node);

  [[nodiscard]] ir::Builder at(const Node& node) const { return build_.at(node.span); }
  [[nodiscard]] Expr call_word(const Node& node, const std::string& word,
                               ir::List arguments) const {
    return at(node).call(globals_.natives.at(word), arguments);
  }

  DeckContext& deck_;
  Globals& globals_;
  const Resolution& names_;
  const Body& body_;
  ir::Builder build_;
  std::unordered_map<const Symbol*, ir::Variable*> private_variables_;
  std::vector<Expr> scoped_;
  syntax::NameTable<Value> tags_;
  std::unordered_map<const Symbol*, Label> labels_;
  /// Innermost last.
  std::vector<Exits> exits_;
  /// What the Operand nodes of a compound operator stand for.
  std::array<Expr, 2> operands_ = {};
};

}  // namespace polysetl::setlb
