#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/syntax/precedence.hpp"
#include "dialects/setlb/syntax/views.hpp"
#include "dialects/setlb/syntax/words.hpp"

namespace polysetl::setlb {

/// Its methods are spread over several source files, which the comments below name.
class Parser : private cdc::DeckParser {
 public:
  /// When interacting, an expression is a statement too, and the last `;` may be left out.
  Parser(Tokens tokens, const Vocabulary& vocabulary, bool is_interactive, Tree& tree,
         Diagnostics& diagnostics)
      : DeckParser(std::move(tokens), diagnostics),
        vocabulary_(vocabulary),
        is_interactive_(is_interactive),
        tree_(tree) {}

  const Node* parse_deck();
  using DeckParser::ran_out;
  [[nodiscard]] const std::vector<Repetition>& repetitions() const { return repetitions_; }

 private:
  /// A statement that is waiting for its ender.
  struct Opener {
    Kind kind;
    Span span;
    /// The positions of the tokens that an ender may start to repeat it from.
    std::vector<std::size_t> starts;
  };

  // parse_statements.cpp
  void parse_into(Nodes& statements);
  const Node* parse_block();
  const Node* parse_statement();
  const Node* parse_worded_statement();
  const Node* parse_simple_statement();
  const Node* parse_if();
  const Node* parse_if_chain();
  const Node* parse_loop();
  const Node* parse_case();
  const Node* parse_routine();
  const Node* parse_module();
  const Node* parse_declaration();
  template <class Parse>
  void parse_heading(std::string_view last, Parse parse);
  void end_statement();
  [[nodiscard]] bool at_block_end() const;
  [[nodiscard]] bool at_loop() const;
  [[nodiscard]] bool at_tags() const;

  // parse_enders.cpp
  void open(Kind kind, std::vector<std::size_t> skips = {0});
  void close();
  const Node* parse_leaving(Kind kind);
  Tokens take_repeated_tokens();
  [[nodiscard]] std::optional<std::vector<Repetition>> match(const Tokens& tokens,
                                                             const Opener& opener) const;
  bool accept_repetition(const Tokens& tokens, const Opener& opener);

  // parse_expressions.cpp
  const Node* parse_expression(Level loosest = kOrLevel);
  const Node* extend(const Node* left, int floor);
  const Node* parse_prefixed();
  const Node* parse_postfix(const Node* left);
  const Node* parse_primary();
  const Node* parse_word();
  const Node* parse_operator_routine();
  const Node* parse_name();
  const Node* parse_tuple();
  Nodes parse_list();
  Token take_operator();
  const Node* apply_operator(const Token& op, Span span, Nodes operands);
  [[nodiscard]] std::optional<syntax::Priority> priority_ahead() const;
  [[noreturn]] void fail_unexpected(std::string_view wanted);

  // parse_habits.cpp
  [[nodiscard]] std::size_t foreign_heading_length() const;
  const Node* parse_foreign_loop(std::size_t heading_length);
  void hint_at_comparison(Diagnostic& error) const;

  // parse_iterators.cpp
  const Node* parse_set();
  const Node* parse_compound();
  const Node* parse_quantifier(const Node* lower_bound);
  const Node* parse_iterators(const Node* first_iterator = nullptr);
  const Node* parse_iterator(const Node* start = nullptr);
  std::string take_range_sign();
  [[nodiscard]] std::size_t range_sign_length(std::size_t ahead = 0) const;
  [[nodiscard]] bool at_member_sign() const;

  /// A word that is not one of the deck's variables.
  [[nodiscard]] bool at_keyword(std::string_view word, std::size_t ahead = 0) const {
    return is_word(peek(ahead), word) &&
           (at(Tok::Dotted, ahead) || !vocabulary_.variables.contains(word));
  }
  bool accept_word(std::string_view word) { return is_word(peek(), word) && accept(peek().kind); }
  bool accept_keyword(std::string_view word) { return at_keyword(word) && accept_word(word); }
  void expect_sign(std::string_view sign);
  void expect_word(std::string_view word);

  const Node* make(Kind kind, Span start, Nodes children = {}, std::string text = {},
                   Value value = {}) {
    const Span span = since(start);
    return tree_.add({kind, span, span, std::move(children), std::move(text), std::move(value)});
  }

  const Vocabulary& vocabulary_;
  bool is_interactive_;
  Tree& tree_;
  std::vector<Opener> openers_;
  std::vector<Repetition> repetitions_;
  /// In a DOING block, which its parenthesis ends.
  int heading_depth_ = 0;
};

}  // namespace polysetl::setlb
