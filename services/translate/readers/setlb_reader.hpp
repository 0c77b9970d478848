#pragma once

#include <map>
#include <optional>

#include "dialects/setlb/resolve/resolution.hpp"
#include "services/translate/readers/readers.hpp"

namespace polysetl::translating::from_setlb {

using setlb::Body;
using setlb::Kind;
using setlb::Node;
using setlb::Operator;
using setlb::Resolution;
using setlb::Symbol;
using NodeList = std::span<const Node* const>;

/// Binding in SETLB is dynamic, and in SETL2 it is not. This finds where that can be noticed.
class Bindings {
 public:
  explicit Bindings(const Resolution& names);

  /// Whether the routine has the symbol as a parameter or a local.
  [[nodiscard]] bool binds(const Body& body, const Symbol& symbol) const;
  /// Whether it does, and may call a routine that uses the name without binding it.
  [[nodiscard]] bool lends(const Body& body, const Symbol& symbol) const;
  /// Whether any routine uses the name without binding it.
  [[nodiscard]] bool is_shared(const Symbol& symbol) const { return shared_.contains(&symbol); }
  /// Whether a call of the routine might change the variable by its name.
  [[nodiscard]] bool may_be_changed_by(const Body& routine, const Symbol& symbol) const;

 private:
  const Resolution& names_;
  std::set<const Symbol*> shared_;
  /// What is used without being bound by the routines that each may call.
  std::map<const Body*, std::set<const Symbol*>> seen_below_;
};

/// Drafts a deck.
class Reader {
 public:
  Reader(const Resolution& names, Draft& draft) : names_(names), draft_(draft), bindings_(names) {}

  // setlb_deck.cpp
  void read();

 private:
  /// A loop or a CASE that QUIT or CONTINUE may name.
  struct Exits {
    Term quit;
    Term next_pass;
  };

  void declare_routine(const Body& body);
  [[nodiscard]] bool hands_back(const Body& routine, std::size_t parameter) const;
  void read_routine(const Body& body);
  void lend_variables(const Body& body, Unit& unit);
  Term read_variable(const Symbol& symbol);
  Term read_constant(const Symbol& symbol);

  // setlb_statements.cpp
  Term read_block(const Node& node);
  Term read_statement(const Node& node);
  Term read_loop(const Node& node);
  Term read_case(const Node& node);
  Term read_goto(const Node& node);
  Term read_set_change(const Node& node);
  const std::string& label_of(const Symbol& symbol);

  // setlb_expressions.cpp
  Term read(const Node& node);
  Terms read_all(NodeList nodes);
  Term read_expression(const Node& node);
  Term read_literal(const Node& node);
  Term read_name(const Node& node);
  Term read_target(const Node& node);
  Term read_part(const Node& node, Term whole);
  Term read_operator(const Node& node);
  Term read_iterators(const Node& node);
  Term apply_built_in(const Node& node, Terms operands);
  [[nodiscard]] const char* setl2_type_of(const Node& designator) const;

  // setlb_calls.cpp
  Term read_call(const Node& node);
  Term call_routine(const Node& node, const Body& routine);
  Term call_library(const Node& callee, Terms arguments);
  Term value_of_routine(const Body& routine, Span use);
  void find_aliased_names();
  Term with_alias(const std::string& name, Terms operands, const std::function<Term(Terms)>& usual);

  const Resolution& names_;
  Draft& draft_;
  Bindings bindings_;
  const Body* body_ = nullptr;
  Unit* unit_ = nullptr;
  std::map<const Body*, Unit*> units_;
  /// The names of private variables outside routines, and of tags and labels that are values.
  std::map<const Symbol*, std::string> special_names_;
  std::map<const Symbol*, std::string> labels_;
  /// The declarations of those tags and labels.
  Terms constants_;
  std::vector<Exits> exits_;
  /// The total and the item of the compound operator that is being read.
  Terms operands_;
  bool has_kinds_ = false;
  /// For each operator or routine that may have an alias, all that the deck calls it.
  std::map<std::string, Terms> alias_keys_;
  /// The procedures that look for an alias, by that name and their number of operands.
  std::map<std::pair<std::string, std::size_t>, std::string> dispatchers_;
};

}  // namespace polysetl::translating::from_setlb
