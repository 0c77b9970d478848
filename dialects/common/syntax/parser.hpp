#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "core/syntax/precedence.hpp"

#include "dialects/common/syntax/token.hpp"
#include "dialects/common/syntax/views.hpp"

namespace polysetl::common {

/// The part of a recursive-descent parser that SETL and SETL2 have in common: infix expressions,
/// assignments, subscripts, displays, formers, iterators, blocks and the chains of `if` and `case`.
/// A dialect derives from it, and supplies its operands, statements and units.
/// Each group of methods has the source file named above it.
class Parser : protected syntax::TokenStream<Tok> {
 public:
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  virtual ~Parser() = default;

  /// Adds the units of the source to the parse.
  void parse_units();

 protected:
  /// Parses one construct.
  using Rule = std::function<const Node*()>;

  Parser(Tokens tokens, Parse& parse)
      : TokenStream(std::move(tokens), parse.findings), parse_(parse) {}

  // What a dialect supplies.

  /// How tightly an operator token binds between operands.
  [[nodiscard]] virtual Level level_of(const Token& symbol) const = 0;
  /// The same, for that operator with a slash after it.
  [[nodiscard]] virtual Level compound_level_of(const Token& symbol) const = 0;
  /// Reports an operator that may not follow `earlier` without parentheses.
  virtual void check_grouping(const Token& earlier, const Token& symbol) = 0;
  /// What stands between infix operators.
  virtual const Node* parse_operand() = 0;
  /// An operand with its prefix operators and subscripts, but no assignment to it.
  virtual const Node* parse_term() = 0;
  /// What follows the '(' of a call or subscript, up to its ')' or '..'.
  virtual void parse_arguments(Nodes& arguments) { parse_list(arguments); }
  /// The Clauses that follow the ':' of a former.
  virtual const Node* parse_former_clauses() = 0;
  /// Adds one statement, and takes its semicolon.
  virtual void parse_statement_into(Nodes& statements) = 0;
  /// The dialect may know of more tokens that end a block.
  [[nodiscard]] virtual bool at_block_end() const;
  [[nodiscard]] virtual bool at_unit() const = 0;
  virtual const Node* parse_unit() = 0;
  /// Adds the declarations, procedures and statements of a unit or procedure, up to its `end`.
  virtual void parse_items(Kind owner, Nodes& items) = 0;
  /// Moves past the faulty statement that starts at token `start`, whatever is nested in it.
  virtual void skip_statement(std::size_t start) = 0;

  // parser.cpp
  /// The node runs from `start` to the last token that was taken.
  const Node* make(Kind kind, Span start, Nodes children = {}, std::string text = {});
  const Node* make(Kind kind, Span start, Span focus, Nodes children, std::string text = {});
  const Node* make_operation(Kind kind, Span start, Span focus, Nodes operands,
                             const Token& symbol);
  const Node* add(Node node) { return parse_.tree.add(std::move(node)); }
  [[nodiscard]] bool at_operator(OperatorKind kind, std::size_t ahead = 0) const;
  const Token& expect_name(std::string_view wanted);
  void expect_closer(Tok closer, std::string_view spelling, const Token& opener);

  // parse_statements.cpp
  void lose_structure() { parse_.has_lost_structure = true; }
  /// The Unparsed for the tokens from `start` to the last that was taken.
  const Node* unparsed_since(std::size_t start);
  /// Skips the faulty statement that starts at token `start`, and yields its Unparsed.
  const Node* give_up_statement(std::size_t start);
  /// A faulty statement may have been meant as a declaration, so others may still follow it.
  static bool are_all_unparsed(const Nodes& statements);
  /// The Parameters of a procedure whose header is faulty.
  const Node* no_parameters() { return make(Kind::Parameters, previous().span); }
  [[noreturn]] void fail_at_stray_token();
  /// Adds to the error for a construct that lacks its `end` and `word`, if a name such as `endif`
  /// was meant to close it.
  [[nodiscard]] Diagnostic with_foreign_ender(Diagnostic error, std::string_view word,
                                              Span opener) const;
  void end_statement();
  const Node* parse_block();
  const Node* parse_header(const Rule& parse, const std::function<bool()>& at_closer,
                           std::string_view closer);
  const Node* parse_if_chain(const Rule& parse_branch);
  void parse_whens(Nodes& children, const Rule& parse_branch);
  const Node* parse_parameter();
  const Node* parse_parameters();
  void mark_variadic(Nodes& list);

  // parse_expressions.cpp
  [[nodiscard]] bool at_compound() const;
  const Node* parse_expression();
  const Node* parse_above(int floor);
  const Node* parse_loose_prefix();
  const Node* parse_assignment(const Node* target);
  const Node* parse_prefixed(const Rule& parse_its_operand);
  const Node* parse_suffixes(const Node* left);
  const Node* parse_simple_primary();
  void parse_list(Nodes& list);

  // parse_formers.cpp
  const Node* parse_iterators();
  const Node* clauses_of(const Node* iterators);
  const Node* parse_quantifier();

 private:
  // parser.cpp
  [[nodiscard]] Span extent_from(Span start) const;

  // parse_statements.cpp
  void skip_to_unit();

  // parse_expressions.cpp
  [[nodiscard]] Level level_ahead() const;
  [[nodiscard]] bool at_extraction() const;
  [[nodiscard]] std::optional<syntax::Priority> priority_ahead() const;
  const Node* parse_application(const Node* callee);

  // parse_formers.cpp
  const Node* parse_bracketed();
  Nodes parse_former(const Nodes& start);
  const Node* parse_component();
  const Node* finish_iterators(Span start, const Nodes& expressions);
  const Node* as_iterator(const Node& expression);

  Parse& parse_;
};

}  // namespace polysetl::common
