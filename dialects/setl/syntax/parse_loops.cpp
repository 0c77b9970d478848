#include <algorithm>

#include "dialects/setl/syntax/parser.hpp"

// A loop has one set of clauses and three ways to bracket them: `loop ... do`, `( ... )`, and
// SETL2's `for ... loop`, `while ... loop` and `until ... loop`.
namespace polysetl::setl {

bool Parser::at_clause(std::size_t ahead) const {
  return at(Tok::While, ahead) || at(Tok::Until, ahead) || at_text("init", ahead) ||
         at_text("doing", ahead) || at_text("step", ahead) || at_text("term", ahead);
}

bool Parser::at_loop() const {
  if (!at(Tok::LeftParen)) {
    return at(Tok::Loop) || at(Tok::For) || at(Tok::While) || at(Tok::Until);
  }
  if (at(Tok::Forall, 1)) {
    // At the prompt, a quantifier in parentheses can start an expression.
    const Tok after = after_parentheses().kind;
    return after != Tok::Semicolon && after != Tok::Operator;
  }
  return at(Tok::For, 1) || at(Tok::RightParen, 1) || at_clause(1);
}

/// A loop up to its `end`.
const Node* Parser::parse_loop() {
  const std::size_t opener = position();
  const Token& first = peek();
  loop_openers_.push_back(opener);
  const Node* clauses = parse_loop_header(first);
  const Node* body = parse_block();
  Node loop = *make(Kind::Loop, first.span, first.span, {clauses, body});
  loop.value = Value::small(static_cast<std::int64_t>(opener));
  return add(std::move(loop));
}

const Node* Parser::parse_loop_header(const Token& opener) {
  const Rule parse = [&] { return parse_clauses(accept(Tok::For) || accept(Tok::Forall)); };
  if (accept(Tok::LeftParen)) {
    return parse_header(
        parse, [&] { return at(Tok::RightParen); }, "')'");
  }
  if (opener.kind != Tok::Loop) {
    return parse_header(
        parse, [&] { return at(Tok::Loop); }, "'loop'");
  }
  next();
  if (at(Tok::For) || at(Tok::Forall)) {
    return parse_header(
        parse, [&] { return at_text("do"); }, "'do'");
  }
  // Without iterators the `do` may be left out.
  const Node* clauses = parse();
  accept_text("do");
  return clauses;
}

const Node* Parser::parse_clauses(bool has_iterators) {
  const Span start = peek().span;
  view::Clauses clauses;
  clauses.iterators = has_iterators ? parse_iterators() : nullptr;
  clauses.init = parse_clause_block("init");
  clauses.doing = parse_clause_block("doing");
  clauses.while_test = accept(Tok::While) ? parse_expression() : nullptr;
  clauses.step = parse_clause_block("step");
  clauses.until_test = accept(Tok::Until) ? parse_expression() : nullptr;
  clauses.term = parse_clause_block("term");
  const Node* test = clauses.while_test != nullptr ? clauses.while_test : clauses.until_test;
  return make(Kind::Clauses, start, test != nullptr ? test->span : start, clauses.children());
}

/// Null if the next word is not `word`.
const Node* Parser::parse_clause_block(std::string_view word) {
  if (!accept_text(word)) {
    return nullptr;
  }
  const bool was_in_clause = std::exchange(is_in_clause_, true);
  const Node* block = parse_block();
  is_in_clause_ = was_in_clause;
  return block;
}

const Node* Parser::parse_former_clauses() {
  return parse_clauses(accept(Tok::For) || !at_clause());
}

/// `quit`, its synonym `exit`, or `continue`.
const Node* Parser::parse_jump() {
  const Token& word = next();
  if (loop_openers_.empty()) {
    fail(word.span, fmt::format("'{}' can be used only in a loop", word.text));
  }
  const auto opener = std::find_if(
      loop_openers_.rbegin(), loop_openers_.rend(),
      [&](std::size_t candidate) { return end_of_repetition(candidate, position()).has_value(); });
  if (opener == loop_openers_.rend()) {
    fail_expecting("';', or the first words of a loop around this statement");
  }
  rewind(*end_of_repetition(*opener, position()));
  Node jump = *make(word.kind == Tok::Continue ? Kind::Continue : Kind::Exit, word.span, word.span,
                    {nullptr, nullptr}, word.text);
  jump.value = Value::small(static_cast<std::int64_t>(*opener));
  return add(std::move(jump));
}

}  // namespace polysetl::setl
