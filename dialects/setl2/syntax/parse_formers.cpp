#include "dialects/setl2/syntax/parser.hpp"

// An iterator cannot be told from an expression until what follows it has been seen, so each is
// parsed as an expression and then converted.
namespace polysetl::setl2 {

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
    if (children.size() > 1) {
      fail(peek().span, at(Tok::Bar)
                            ? "with several iterators, a former needs an expression and ':' first"
                            : "a former has one expression before its ':'");
    }
    children = accept(Tok::Colon) ? Nodes{children[0], parse_iterators()}
                                  : Nodes{nullptr, finish_iterators(children[0]->span, children)};
    if (children[0] == nullptr && (*children[1])[1].kind != Kind::EachMember) {
      fail(children[1]->span, "with this iterator, a former needs an expression and ':' first");
    }
    kind = is_set ? Kind::SetFormer : Kind::TupleFormer;
  }
  expect_closer(closer, is_set ? "}" : "]", opener);
  return make(kind, opener.span, std::move(children));
}

const Node* Parser::parse_component() {
  const bool is_skip =
      at(Tok::Operator) && peek().text == "-" && (at(Tok::Comma, 1) || at(Tok::RightBracket, 1));
  return is_skip ? make(Kind::Skip, next().span) : parse_expression();
}

const Node* Parser::parse_iterators() {
  const Span start = peek().span;
  Nodes expressions;
  parse_list(expressions);
  return finish_iterators(start, expressions);
}

const Node* Parser::finish_iterators(Span start, const Nodes& expressions) {
  Nodes children = {nullptr};
  for (const Node* expression : expressions) {
    children.push_back(as_iterator(*expression));
  }
  if (accept(Tok::Bar)) {
    children[0] = parse_expression();
  }
  return make(Kind::Iterators, start, std::move(children));
}

const Node* Parser::as_iterator(const Node& expression) {
  const auto iterator = [&](Kind kind, Nodes children) {
    return tree_.add({kind, expression.span, expression.focus, std::move(children)});
  };
  if (expression.kind == Kind::Infix && expression.text == "in") {
    return iterator(Kind::EachMember, {&expression[1], &expression[0]});
  }
  if (expression.kind != Kind::Infix || expression.text != "=" ||
      (expression[1].kind != Kind::Apply && expression[1].kind != Kind::Images) ||
      expression[1].children.size() < 2) {
    fail(expression.span, "expected an iterator, such as 'x in s', 'y = f(x)' or 'y = f{x}'");
  }
  const Node& application = expression[1];
  const Nodes keys(application.children.begin() + 1, application.children.end());
  const Node* key = keys.size() == 1 ? keys[0] : iterator(Kind::Tuple, keys);
  return iterator(application.kind == Kind::Apply ? Kind::EachPair : Kind::EachImageSet,
                  {&application[0], &expression[0], key});
}

const Node* Parser::parse_quantifier() {
  const Token& word = next();
  const Node* iterators = parse_iterators();
  if (iterators->children[0] == nullptr) {
    fail_expecting(fmt::format("'|' and the condition of '{}'", word.text));
  }
  return make(word.kind == Tok::Exists ? Kind::Exists : Kind::ForAll, word.span, word.span,
              {iterators});
}

}  // namespace polysetl::setl2
