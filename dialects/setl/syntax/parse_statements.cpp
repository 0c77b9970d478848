#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

/// Requires the next token to be a '('.
const Token& Parser::after_parentheses() const {
  return token_at(matching_parens_[position()] + 1);
}

bool Parser::at_case_label() const {
  return at(Tok::LeftParen) && after_parentheses().kind == Tok::Colon;
}

bool Parser::at_block_end() const {
  const bool at_closer = at(Tok::RightParen) || at(Tok::RightBracket) || at(Tok::RightBrace);
  return common::Parser::at_block_end() || at_routine() || at_refinement() || at_case_label() ||
         at_closer || at_text("do") || (is_in_clause_ && at_clause());
}

/// Reports what looks like a statement, but is none.
void Parser::refuse_misplaced() {
  const Token& word = peek();
  if (at_text("fail") || at_text("succeed")) {
    fail(word.span, "backtracking is not supported");
  }
  if (at_declaration()) {
    fail(word.span, "declarations must come before the statements");
  }
  if (clause_ahead()) {
    fail(word.span, fmt::format("'{}' belongs after the heading of a unit", word.text));
  }
  if (at_member_list()) {
    fail(peek(4).span, "a heading ends with ';', and only a list in a directory starts with ':'");
  }
}

/// The very last statement of a script needs no semicolon, which suits the prompt.
void Parser::finish_statement() {
  if (!at(Tok::End) || !openers_.empty()) {
    end_statement();
  }
}

void Parser::parse_statement_into(Nodes& statements) {
  if (at(Tok::Name) && at(Tok::Colon, 1)) {
    const Token& label = next();
    next();
    statements.push_back(make(Kind::Label, label.span, label.span, {}, label.text));
  } else if (!accept(Tok::Semicolon)) {
    statements.push_back(parse_statement());
    finish_statement();
  }
}

const Node* Parser::parse_statement() {
  if (at(Tok::Assign, 1) && !at(Tok::Name)) {
    expect_name("a variable");
  }
  refuse_misplaced();
  if (at_loop()) {
    return parse_construct([&] { return parse_loop(); });
  }
  if (at(Tok::If)) {
    return parse_construct([&] { return parse_if_chain([&] { return parse_block(); }); });
  }
  if (at(Tok::Case)) {
    return parse_construct([&] { return parse_case(true); });
  }
  if (at(Tok::Continue) || at(Tok::Exit) || at_text("quit")) {
    return parse_jump();
  }
  const Node* statement = parse_keyword_statement();
  return statement != nullptr ? statement : parse_expression();
}

/// Null if the next word starts none of these statements.
const Node* Parser::parse_keyword_statement() {
  const Span word = peek().span;
  const auto with_value = [&](Kind kind, bool is_optional) {
    const bool is_missing = is_optional && (at(Tok::Semicolon) || at(Tok::End) || at(Tok::EndWord));
    return make(kind, word, word, {is_missing ? nullptr : parse_expression()});
  };
  if (accept(Tok::Return)) {
    return with_value(Kind::Return, true);
  }
  if (accept(Tok::Stop)) {
    return with_value(Kind::Stop, true);
  }
  if (accept(Tok::Assert)) {
    return with_value(Kind::Assert, false);
  }
  if (accept_text("yield")) {
    return with_value(Kind::Yield, false);
  }
  if (accept(Tok::Null) || accept_text("pass")) {
    return make(Kind::Null, word);
  }
  if (accept_text("goto") || (at_text("to", 1) && accept_text("go") && accept_text("to"))) {
    const Token& label = expect_name("a label");
    return make(Kind::Goto, word, label.span, {}, label.text);
  }
  return nullptr;
}

/// A `case` up to its `end`, with labels in parentheses after `of`, or with SETL2's `when`.
const Node* Parser::parse_case(bool is_statement) {
  const Span start = next().span;
  const Rule parse_branch = [&] { return is_statement ? parse_block() : parse_expression(); };
  Nodes children = {at(Tok::When) || at_text("of") ? nullptr : parse_expression()};
  if (at(Tok::When)) {
    parse_whens(children, parse_branch);
    return make(Kind::Case, start, start, std::move(children));
  }
  if (!accept_text("of")) {
    fail_expecting("'of' or 'when'");
  }
  if (!at_case_label() && !at(Tok::Else) && !at(Tok::EndWord)) {
    fail_expecting("a label in parentheses, such as '(1):'");
  }
  Nodes whens;
  while (at_case_label()) {
    const Token& opener = next();
    Nodes parts;
    parse_list(parts);
    expect_closer(Tok::RightParen, ")", opener);
    expect(Tok::Colon, "':'");
    parts.insert(parts.begin(), parse_branch());
    whens.push_back(make(Kind::When, opener.span, std::move(parts)));
    if (!is_statement) {
      accept(Tok::Comma);
    }
  }
  children.push_back(accept(Tok::Else) ? parse_branch() : nullptr);
  children.insert(children.end(), whens.begin(), whens.end());
  return make(Kind::Case, start, start, std::move(children));
}

}  // namespace polysetl::setl
