#pragma once

#include <map>

#include "dialects/setl/resolve/resolver.hpp"
#include "services/translate/readers/readers.hpp"

namespace polysetl::translating::from_setl {

namespace view = common::view;
using common::Kind;
using common::Node;
using common::NodeSpan;
using common::OperatorKind;
using setl::Definition;

/// Drafts a SETL program. Its packages and modules become part of the one program.
class Reader {
 public:
  Reader(const setl::Resolver& resolver, Draft& draft) : resolver_(resolver), draft_(draft) {}

  // setl_units.cpp
  /// `units` are in the order in which their first values are given.
  void read(const common::Nodes& units);

 private:
  void reserve_names(const Node& unit);
  const std::string& name_of(const Definition& definition);
  void read_declarations(NodeSpan items, Terms& statements);
  void read_procedure(const Node& node, Unit& unit);
  void declare_procedure(const Node& node);

  // setl_statements.cpp
  Term read_block(const Node* node);
  Term read_statement(const Node& node);
  Term read_case(const Node& node, bool is_statement);
  Term read_branch(const Node* node, bool is_statement);
  Term read_iterators(const Node& node);
  Terms read_clauses(const Node& node, const std::string& mark, const std::function<Terms()>& body);
  Term read_former(const Node& node);

  // setl_expressions.cpp
  Term read(const Node& node);
  Terms read_all(NodeSpan nodes);
  Term read_expression(const Node& node);
  Term read_name(const Node& node);
  Term read_part(const Node& node);
  Term read_prefix(const Node& node);
  Term read_assignment(const Node& node);
  Term read_compound(const Node& node);
  Term combine(const Node& symbol, Term left, Term right);

  // setl_calls.cpp
  std::optional<Term> read_call(const Node& callee, NodeSpan arguments);
  Term call_routine(const Definition& routine, NodeSpan arguments);
  Term call_builtin(const Node& callee, Terms arguments);
  Term read_into(const Node& callee, Terms arguments);
  Term write_to(const Node& callee, Terms arguments);
  Term value_of_routine(const Node& name);

  const setl::Resolver& resolver_;
  Draft& draft_;
  Unit* unit_ = nullptr;
  std::map<const Definition*, std::string> names_;
  /// The names at the level of the whole program that have been given out.
  Names outermost_;
  /// What `nargs` is in the procedure that is being read.
  Term argument_count_ = literal("0");
  /// The variables of the `expr` blocks that are open.
  Terms yielded_;
};

}  // namespace polysetl::translating::from_setl
