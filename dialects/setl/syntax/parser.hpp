#pragma once

#include <memory>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "dialects/common/syntax/parser.hpp"
#include "dialects/setl/syntax/preprocessor.hpp"
#include "dialects/setl/syntax/vocabulary.hpp"

namespace polysetl::setl {

/// The sources of a program are parsed together, since each may use what another defines.
struct Parse : common::Parse {
  /// These three are as the last source left them. `macros` are those of `#define`.
  Macros macros;
  Macros cims_macros;
  Vocabulary vocabulary;
  /// An `#include` was passed over, so part of the program is missing.
  bool lacks_files = false;
};

/// `earlier` has the macros and words that are known already, as from an earlier entry at the
/// prompt. Without `include`, no file is opened.
std::shared_ptr<Parse> parse_sources(std::span<const Source* const> sources,
                                     const Parse& earlier = {}, const Includer& include = nullptr);

/// Adds advice and fixes to the errors in `source` that come from the habits of other languages.
void add_hints(const Source& source, Diagnostics& diagnostics);

/// Warns if the tokens between `repr` and its `end` do not follow the book's grammar.
void check_representations(Tokens tokens, Diagnostics& diagnostics);

/// Parses one source by recursive descent. Each group of methods has the source file named above
/// it. An *opener* is the position of the token that starts a construct. The `end` of the construct
/// may repeat the tokens from there on, and so may a `quit` or `continue` to say which loop it
/// means.
class Parser final : public common::Parser {
 public:
  /// The vocabulary must have classified the tokens.
  Parser(Tokens tokens, const Vocabulary& vocabulary, common::Parse& parse);

 private:
  // parse_units.cpp
  [[nodiscard]] bool at_unit() const override;
  [[nodiscard]] bool at_routine() const;
  [[nodiscard]] bool at_refinement() const;
  [[nodiscard]] bool at_declaration() const;
  [[nodiscard]] bool at_predeclaration() const;
  const Node* parse_unit() override;
  const Node* parse_unit_up_to_end();
  void parse_items(Kind owner, Nodes& items) override;
  void parse_item(Kind owner, Nodes& items, Nodes& statements);
  void parse_declaration(Nodes& items);
  const Node* parse_declared(const Token& word);
  void parse_representations();
  const Node* parse_routine(bool has_body);

  // parse_modules.cpp
  [[nodiscard]] bool at_keyword(std::string_view word) const;
  [[nodiscard]] bool at_member_list() const;
  [[nodiscard]] std::optional<Kind> clause_ahead() const;
  const Token& expect_unit_name();
  const Node* parse_directory_name();
  const Node* parse_member_list();
  void parse_access_clause(Kind kind, Nodes& items);
  const Node* parse_specified_parameters();
  const Node* parse_specified_parameter();

  // parse_enders.cpp
  [[nodiscard]] std::optional<std::size_t> end_of_repetition(std::size_t opener,
                                                             std::size_t from) const;
  const Node* parse_construct(const Rule& parse_up_to_end);
  void parse_ender(std::size_t opener);
  void skip_statement(std::size_t start) override;

  // parse_statements.cpp
  [[nodiscard]] const Token& after_parentheses() const;
  [[nodiscard]] bool at_case_label() const;
  [[nodiscard]] bool at_block_end() const override;
  void refuse_misplaced();
  void finish_statement();
  void parse_statement_into(Nodes& statements) override;
  const Node* parse_statement();
  const Node* parse_keyword_statement();
  const Node* parse_case(bool is_statement);

  // parse_loops.cpp
  [[nodiscard]] bool at_clause(std::size_t ahead = 0) const;
  [[nodiscard]] bool at_loop() const;
  const Node* parse_loop();
  const Node* parse_loop_header(const Token& opener);
  const Node* parse_clauses(bool has_iterators);
  const Node* parse_clause_block(std::string_view word);
  const Node* parse_former_clauses() override;
  const Node* parse_jump();

  // parse_expressions.cpp
  [[nodiscard]] common::Level level_of(const Token& symbol) const override;
  [[nodiscard]] common::Level compound_level_of(const Token& symbol) const override;
  void check_grouping(const Token& earlier, const Token& symbol) override;
  const Node* parse_operand() override;
  const Node* parse_term() override;
  void parse_arguments(Nodes& arguments) override;
  const Node* parse_primary();
  const Node* parse_string();
  const Node* parse_qualified_name();
  const Node* parse_command();
  const Node* parse_expression_construct(const Rule& parse_up_to_end);

  const Vocabulary& vocabulary_;
  /// For each '(', the position of its ')'; or of the end of the text, if it has none.
  std::vector<std::size_t> matching_parens_;
  /// The positions of the headers whose procedure has another header later in the same unit.
  std::set<std::size_t> repeated_headers_;
  /// The constructs that await their `end`, outermost first, and those of them that are loops.
  std::vector<std::size_t> openers_;
  std::vector<std::size_t> loop_openers_;
  /// In a clause such as `init`, the words `while` and `until` start the next clause, not a loop.
  bool is_in_clause_ = false;
};

}  // namespace polysetl::setl
