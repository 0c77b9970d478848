#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

common::Level Parser::level_of(const Token& symbol) const {
  return vocabulary_.infix_level(symbol);
}

common::Level Parser::compound_level_of(const Token& symbol) const {
  return level_of(symbol);
}

/// The book groups comparisons from the left, and GNU SETL refuses to. Only `=` and `/=` can take a
/// truth value, so any other is surely a mistake.
void Parser::check_grouping(const Token& earlier, const Token& symbol) {
  const OperatorKind kind = operator_of(symbol);
  if (level_of(earlier) == common::kComparison && kind >= OperatorKind::Less &&
      kind <= OperatorKind::GreaterEqual) {
    report(symbol.span, "comparisons cannot be chained; join them with 'and'");
  }
}

const Node* Parser::parse_operand() {
  if (at(Tok::Exists) || at(Tok::Forall)) {
    return parse_quantifier();
  }
  if (at_text("notexists")) {
    const Node* exists = parse_quantifier();
    return make_operation(Kind::Prefix, exists->span, exists->focus, {exists},
                          common::shared_token("not", {}));
  }
  const bool is_loose =
      at(Tok::Operator) && vocabulary_.prefix(peek()) == Vocabulary::Prefix::Loose;
  return is_loose ? parse_loose_prefix() : parse_assignment(parse_term());
}

const Node* Parser::parse_term() {
  const bool is_prefixed = at_compound() || (at(Tok::Operator) && vocabulary_.prefix(peek()) !=
                                                                      Vocabulary::Prefix::None);
  return is_prefixed ? parse_prefixed([&] { return parse_operand(); })
                     : parse_suffixes(parse_primary());
}

/// A slice such as `t(..3)` starts at 1.
void Parser::parse_arguments(Nodes& arguments) {
  if (at(Tok::Dots)) {
    arguments.push_back(add({Kind::Literal, peek().span, peek().span, {}, "1", Value::small(1)}));
    return;
  }
  parse_list(arguments);
  mark_variadic(arguments);
}

const Node* Parser::parse_primary() {
  const Span start = peek().span;
  switch (peek().kind) {
    case Tok::Literal:
      return peek().value.is_string() ? parse_string() : parse_simple_primary();
    case Tok::Name:
      // The book's `get('', line)` names its file first, as GNU SETL's `geta` does.
      if (at_text("get") && at(Tok::LeftParen, 1) && at(Tok::Literal, 2) && at(Tok::Comma, 3) &&
          vocabulary_.builtin("get") != nullptr) {
        return make(Kind::Name, next().span, {}, "geta");
      }
      return vocabulary_.is_command(peek().text) ? parse_command() : parse_simple_primary();
    case Tok::If:
      return parse_expression_construct(
          [&] { return parse_if_chain([&] { return parse_expression(); }); });
    case Tok::Case:
      return parse_expression_construct([&] { return parse_case(false); });
    default:
      break;
  }
  if (at_text("expr")) {
    return parse_expression_construct([&] {
      next();
      return make(Kind::ValueBlock, start, start, {parse_block()});
    });
  }
  if (accept_text("call")) {
    const Token& opener = expect(Tok::LeftParen, "'(' and the procedure to call");
    Nodes children = {parse_expression()};
    if (accept(Tok::Comma)) {
      parse_list(children);
      mark_variadic(children);
    }
    expect_closer(Tok::RightParen, ")", opener);
    return make(Kind::CallValue, start, std::move(children));
  }
  // The word may stand in parentheses, as in `(routine) f`.
  const bool is_cast = at(Tok::LeftParen) && at(Tok::RightParen, 2);
  if (const std::size_t word = is_cast ? 1 : 0;
      at(Tok::Procedure, word) ||
      (at(Tok::Keyword, word) && (at_text("routine", word) || at_text("command", word)))) {
    rewind(position() + (is_cast ? 3 : 1));
    return make(Kind::RoutineValue, start, {parse_qualified_name()});
  }
  return parse_simple_primary();
}

/// A string that is too long for its line goes on in a second literal, on the next.
const Node* Parser::parse_string() {
  Node whole = *parse_simple_primary();
  std::string text(whole.value.as_string());
  while (at(Tok::Literal) && peek().value.is_string() && at_new_line()) {
    text += next().value.as_string();
  }
  whole.value = Value::string(text);
  return add(std::move(whole));
}

const Node* Parser::parse_qualified_name() {
  const Token& first = expect_name("the name of a procedure");
  const Node* name = make(Kind::Name, first.span, {}, first.text);
  if (accept(Tok::Dot)) {
    const Token& second = expect_name("the name of a procedure");
    name = make(Kind::Dot, first.span, second.span, {name}, second.text);
  }
  return name;
}

/// A command's arguments follow it one after another, with no commas and no parentheses.
const Node* Parser::parse_command() {
  Nodes children = {parse_simple_primary()};
  while (at(Tok::Literal) || at(Tok::Name) || at(Tok::LeftParen) || at(Tok::LeftBracket) ||
         at(Tok::LeftBrace)) {
    children.push_back(parse_simple_primary());
  }
  if (children.size() > 1) {
    mark_variadic(children);
  }
  return make(Kind::Apply, children.front()->span, children);
}

/// An `if`, `case` or `expr` that yields a value. Its `end` can repeat only its first word.
const Node* Parser::parse_expression_construct(const Rule& parse_up_to_end) {
  const Token& opener = peek();
  const Node* inner = parse_up_to_end();
  if (!accept(Tok::EndWord)) {
    fail_expecting("'end'", {{fmt::format("this '{}' is still open", opener.text), opener.span}});
  }
  accept_text(opener.text);
  return make(inner->kind, opener.span, opener.span, inner->children);
}

}  // namespace polysetl::setl
