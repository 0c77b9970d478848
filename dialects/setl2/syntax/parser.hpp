#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/syntax/precedence.hpp"
#include "dialects/setl2/syntax/operators.hpp"
#include "dialects/setl2/syntax/token.hpp"
#include "dialects/setl2/syntax/tree.hpp"

namespace polysetl::setl2 {

/// Parses one source by recursive descent. Each group of methods has the source file named above
/// it.
class Parser : syntax::TokenStream<Tok> {
 public:
  Parser(const Source& source, Tree& tree, Diagnostics& diagnostics)
      : TokenStream(tokenize(source, diagnostics), diagnostics), tree_(tree) {}

  /// The units in the source. What stands outside any of them comes last, as a script.
  Nodes parse_units();
  using TokenStream::ran_out;

 private:
  // parse_units.cpp
  const Node* make(Kind kind, Span start, Nodes children = {}, std::string text = {});
  const Node* make(Kind kind, Span start, Span focus, Nodes children, std::string text = {});
  [[nodiscard]] bool at_word(std::string_view word, std::size_t ahead = 0) const;
  [[nodiscard]] bool at_unit() const;
  void end_statement();
  const Node* parse_unit();
  void parse_items(Kind owner, Nodes& items);
  bool parse_declaration(Kind owner, Nodes& items);
  const Node* parse_declared(Kind kind);
  const Token& expect_name(std::string_view wanted);
  void parse_tail(std::string_view what, const Token& header, std::string_view name);
  const Node* parse_procedure(Kind owner);
  const Node* parse_parameters();
  const Node* parse_parameter();
  std::string parse_operator_header(Nodes& parameters);
  std::string parse_component_header(Nodes& parameters);

  // parse_statements.cpp
  [[nodiscard]] bool at_block_end() const;
  void parse_statement_into(Nodes& statements);
  void skip_statement(std::size_t start);
  const Node* parse_statement();
  const Node* parse_jump();
  const Node* parse_block();
  const Node* parse_branch();
  void parse_ender(Tok word, const Token& opener);
  const Node* parse_header(Tok closer, std::string_view wanted, const Node* (Parser::*parse)());
  const Node* parse_if();
  const Node* parse_if_chain();
  const Node* parse_case();
  const Node* parse_loop();

  // parse_expressions.cpp
  [[nodiscard]] const Operator* operator_at(std::size_t ahead = 0) const;
  [[nodiscard]] std::optional<syntax::Priority> priority_ahead() const;
  [[nodiscard]] bool at_compound() const;
  const Node* parse_expression();
  const Node* parse_above(int floor);
  const Node* parse_operand();
  const Node* parse_assignment(const Node* target);
  const Node* parse_term();
  const Node* parse_prefixed();
  const Node* parse_suffixes(const Node* left);
  const Node* parse_application(const Node* callee);
  const Node* parse_primary();
  const Node* parse_lambda();
  void parse_list(Nodes& list);
  void expect_closer(Tok closer, std::string_view spelling, const Token& opener);

  // parse_formers.cpp
  const Node* parse_bracketed();
  const Node* parse_component();
  const Node* parse_iterators();
  const Node* finish_iterators(Span start, const Nodes& expressions);
  const Node* as_iterator(const Node& expression);
  const Node* parse_quantifier();

  Tree& tree_;
};

}  // namespace polysetl::setl2
