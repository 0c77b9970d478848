#include "dialects/common/syntax/parser.hpp"

// An iterator cannot be told from an expression until what follows it has been seen, so each is
// parsed as an expression and then converted.
namespace polysetl::common {

const Node* Parser::parse_bracketed() {
  const Token& opener = next();
  const bool is_set = opener.kind == Tok::LeftBrace;
  const Tok closer = is_set ? Tok::RightBrace : Tok::RightBracket;
  Kind kind = is_set ? Kind::Set : Kind::Tuple;
  Nodes children;
  if (!at(closer)) {
    do {
      children.push_back(is_set ? parse_expression() : parse_component());
    } while (accept(Tok::Comma));
  }
  if (at(Tok::Dots)) {
    if (children.size() > 2) {
      fail(peek().span, "a range has one or two values before its '..'");
    }
    next();
    children.resize(2);
    children.push_back(parse_expression());
    kind = is_set ? Kind::SetRange : Kind::TupleRange;
  } else if (at(Tok::Colon) || at(Tok::Bar)) {
    children = parse_former(children);
    kind = is_set ? Kind::SetFormer : Kind::TupleFormer;
  }
  expect_closer(closer, is_set ? "}" : "]", opener);
  return make(kind, opener.span, std::move(children));
}

/// Yields the children of a former, given the expressions that came before its ':' or '|'.
Nodes Parser::parse_former(const Nodes& start) {
  if (start.size() > 1) {
    fail(peek().span, at(Tok::Bar)
                          ? "with several iterators, a former needs an expression and ':' first"
                          : "a former has one expression before its ':'");
  }
  if (accept(Tok::Colon)) {
    return {start.front(), parse_former_clauses()};
  }
  const Node* iterators = finish_iterators(start.front()->span, start);
  if (view::Iterators(*iterators).each.front()->kind != Kind::EachMember) {
    fail(iterators->span, "with this iterator, a former needs an expression and ':' first");
  }
  return {nullptr, clauses_of(iterators)};
}

const Node* Parser::parse_component() {
  const bool is_skip =
      at_operator(OperatorKind::Minus) && (at(Tok::Comma, 1) || at(Tok::RightBracket, 1));
  return is_skip ? make(Kind::Skip, next().span) : parse_expression();
}

const Node* Parser::parse_iterators() {
  const Span start = peek().span;
  Nodes expressions;
  parse_list(expressions);
  return finish_iterators(start, expressions);
}

/// The Clauses of a loop or former that has nothing but iterators.
const Node* Parser::clauses_of(const Node* iterators) {
  view::Clauses clauses;
  clauses.iterators = iterators;
  return make(Kind::Clauses, iterators->span, clauses.children());
}

const Node* Parser::finish_iterators(Span start, const Nodes& expressions) {
  Nodes children;
  for (const Node* expression : expressions) {
    children.push_back(as_iterator(*expression));
  }
  children.insert(children.begin(), accept(Tok::Bar) ? parse_expression() : nullptr);
  return make(Kind::Iterators, start, std::move(children));
}

const Node* Parser::as_iterator(const Node& expression) {
  const auto make_in_place = [&](Kind kind, Nodes children) {
    return add({kind, expression.span, expression.focus, std::move(children)});
  };
  if (expression.kind == Kind::Infix) {
    const auto [left, right] = view::Infix(expression);
    if (operator_of(expression) == OperatorKind::In) {
      return make_in_place(Kind::EachMember, {&right, &left});
    }
    if (operator_of(expression) == OperatorKind::Equal &&
        (right.kind == Kind::Apply || right.kind == Kind::Images)) {
      if (const auto [map, keys] = view::Suffixed(right); !keys.empty()) {
        const Node* key = keys.size() == 1 ? keys.front()
                                           : make_in_place(Kind::Tuple, {keys.begin(), keys.end()});
        return make_in_place(right.kind == Kind::Apply ? Kind::EachPair : Kind::EachImageSet,
                             {&map, &left, key});
      }
    }
  }
  fail(expression.span, "expected an iterator, such as 'x in s', 'y = f(x)' or 'y = f{x}'");
}

/// Any quantifier but `forall` is parsed as `exists`.
const Node* Parser::parse_quantifier() {
  const Token& word = next();
  const Node* iterators = parse_iterators();
  if (view::Iterators(*iterators).condition == nullptr) {
    fail_expecting(fmt::format("'|' and the condition of '{}'", word.text));
  }
  return make(word.kind == Tok::Forall ? Kind::ForAll : Kind::Exists, word.span, word.span,
              {iterators});
}

}  // namespace polysetl::common
