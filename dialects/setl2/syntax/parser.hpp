#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "dialects/common/syntax/parser.hpp"
#include "dialects/setl2/syntax/tree.hpp"

namespace polysetl::setl2 {

/// Words are given in lower case. The spans of comments are added to `comments`, if it is given.
Tokens tokenize(const Source& source, Diagnostics& diagnostics,
                std::vector<Span>* comments = nullptr);

/// It has a type of its own so that it can be told from SETL's parse of the same source.
struct Parse : common::Parse {};

std::shared_ptr<Parse> parse_source(const Source& source);

/// Adds advice and fixes to the errors in `source` that come from the habits of other languages.
void add_hints(const Source& source, Diagnostics& diagnostics);

/// Parses one source by recursive descent. Each group of methods has the source file named above
/// it.
class Parser final : public common::Parser {
 public:
  Parser(Tokens tokens, Parse& parse) : common::Parser(std::move(tokens), parse) {}

 private:
  // parse_units.cpp
  [[nodiscard]] bool at_unit() const override;
  const Node* parse_unit() override;
  void parse_items(Kind owner, Nodes& items) override;
  bool parse_declaration(Kind owner, Nodes& items);
  const Node* parse_declared(Kind kind);
  void parse_tail(std::string_view what, const Token& header, std::string_view name);
  void skip_header();
  const Node* parse_procedure(Kind owner);
  std::string parse_operator_header(Nodes& parameters);
  std::string parse_component_header(Nodes& parameters);

  // parse_statements.cpp
  void parse_statement_into(Nodes& statements) override;
  void skip_statement(std::size_t start) override;
  const Node* parse_statement();
  const Node* parse_jump();
  const Node* parse_branch();
  void parse_ender(std::string_view word, const Token& opener);
  const Node* parse_if();
  const Node* parse_case();
  const Node* parse_loop();

  // parse_expressions.cpp
  [[nodiscard]] common::Level level_of(const Token& symbol) const override;
  [[nodiscard]] common::Level compound_level_of(const Token& symbol) const override;
  void check_grouping(const Token& earlier, const Token& symbol) override;
  const Node* parse_operand() override;
  const Node* parse_term() override;
  const Node* parse_former_clauses() override;
  const Node* parse_primary();
  const Node* parse_lambda();

  /// The unit that is being read is a package whose name starts with `error_extension`.
  bool is_in_error_extension_ = false;
};

}  // namespace polysetl::setl2
