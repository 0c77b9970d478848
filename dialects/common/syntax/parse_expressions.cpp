#include "dialects/common/syntax/parser.hpp"

namespace polysetl::common {

using syntax::Priority;

Level Parser::level_ahead() const {
  return at(Tok::Operator) ? level_of(peek()) : kNotInfix;
}

/// An infix operator and a slash, as in `+/`.
bool Parser::at_compound() const {
  return at_operator(OperatorKind::Slash, 1) && level_ahead() != kNotInfix;
}

/// `from`, `fromb` or `frome`.
bool Parser::at_extraction() const {
  return at_operator(OperatorKind::From) || at_operator(OperatorKind::Fromb) ||
         at_operator(OperatorKind::Frome);
}

std::optional<Priority> Parser::priority_ahead() const {
  const Level level = at_compound() ? compound_level_of(peek()) : level_ahead();
  if (level == kNotInfix) {
    return std::nullopt;
  }
  return level == kPower ? Priority::right_grouping(level) : Priority::left_grouping(level);
}

const Node* Parser::parse_expression() {
  return parse_above(0);
}

const Node* Parser::parse_above(int floor) {
  return nested([&] {
    const Span start = peek().span;
    const Token* earlier = nullptr;
    const auto combine = [&](const Node* left, int right_floor) {
      const bool is_compound = at_compound();
      const Token& symbol = next();
      if (is_compound) {
        next();
      } else if (operator_of(symbol) == OperatorKind::Equal && at_operator(OperatorKind::Equal)) {
        fail(symbol.span.to(peek().span), "equality is written with a single '='");
      } else if (const Token* before = std::exchange(earlier, &symbol)) {
        check_grouping(*before, symbol);
      }
      const Node* right = parse_above(right_floor);
      return make_operation(is_compound ? Kind::Compound : Kind::Infix, start, symbol.span,
                            {left, right}, symbol);
    };
    return syntax::climb(
        parse_operand(), floor, [&] { return priority_ahead(); }, combine);
  });
}

/// A prefix operator such as `not`, whose operand takes in any comparison that follows.
const Node* Parser::parse_loose_prefix() {
  const Token& symbol = next();
  const Node* operand = parse_above(Priority::floor_below(kComparison));
  return make_operation(Kind::Prefix, symbol.span, symbol.span, {operand}, symbol);
}

/// Yields `target` itself unless some kind of assignment to it follows. An assignment holds its
/// left side more tightly than any operator, and its right side less.
const Node* Parser::parse_assignment(const Node* target) {
  const Token& symbol = peek();
  if (accept(Tok::Assign)) {
    return make(Kind::Assign, target->span, symbol.span, {target, parse_expression()});
  }
  if (at_extraction()) {
    next();
    return make_operation(Kind::Extract, target->span, symbol.span, {target, parse_term()}, symbol);
  }
  const Level level = level_ahead();
  const bool lacks_colon = level > kComparison && at_operator(OperatorKind::Equal, 1);
  if (level == kNotInfix || (!lacks_colon && !at(Tok::Assign, 1))) {
    return target;
  }
  next();
  const Span whole = symbol.span.to(next().span);
  if (lacks_colon) {
    const std::string spelling = symbol.text + ":=";
    diagnostics().add({.severity = Severity::Warning,
                       .span = whole,
                       .message = fmt::format("'{}=' is read as '{}'", symbol.text, spelling),
                       .fixes = {{fmt::format("Write '{}'", spelling), {{whole, spelling}}}}});
  }
  return make_operation(Kind::Update, target->span, whole, {target, parse_expression()}, symbol);
}

/// A `^`, or a prefix or compound operator, with its operand.
const Node* Parser::parse_prefixed(const Rule& parse_its_operand) {
  const Kind kind = at(Tok::Caret)    ? Kind::Pointed
                    : at_compound()   ? Kind::Compound
                    : at_extraction() ? Kind::Extract
                                      : Kind::Prefix;
  const Token& symbol = next();
  if (kind == Kind::Compound) {
    next();
  }
  const Node* operand = nested(parse_its_operand);
  const bool has_left = kind == Kind::Compound || kind == Kind::Extract;
  return make_operation(kind, symbol.span, symbol.span,
                        has_left ? Nodes{nullptr, operand} : Nodes{operand}, symbol);
}

const Node* Parser::parse_suffixes(const Node* left) {
  while (true) {
    if (at(Tok::LeftParen)) {
      left = parse_application(left);
    } else if (at(Tok::LeftBrace)) {
      const Token& opener = next();
      Nodes children = {left};
      parse_list(children);
      expect_closer(Tok::RightBrace, "}", opener);
      left = make(Kind::Images, left->span, std::move(children));
    } else if (accept(Tok::Dot)) {
      const Token& name = expect(Tok::Name, "a name after '.'");
      left = make(Kind::Dot, left->span, name.span, {left}, name.text);
    } else {
      return left;
    }
  }
}

const Node* Parser::parse_application(const Node* callee) {
  const Token& opener = next();
  Nodes children = {callee};
  if (!at(Tok::RightParen)) {
    parse_arguments(children);
  }
  const bool is_slice = children.size() == 2 && accept(Tok::Dots);
  if (is_slice) {
    children.push_back(at(Tok::RightParen) ? nullptr : parse_expression());
  }
  expect_closer(Tok::RightParen, ")", opener);
  return make(is_slice ? Kind::Slice : Kind::Apply, callee->span, std::move(children));
}

/// A literal, a name, or anything in brackets.
const Node* Parser::parse_simple_primary() {
  const Token& token = peek();
  switch (token.kind) {
    case Tok::Literal: {
      // One that a macro made has the span of the use, so only its token knows its spelling.
      std::string spelling = token.text.empty() ? std::string(token.span.text()) : token.text;
      return add({Kind::Literal, next().span, token.span, {}, std::move(spelling), token.value});
    }
    case Tok::Name:
      return make(Kind::Name, next().span, {}, token.text);
    case Tok::LeftParen: {
      next();
      Node inner = *parse_expression();
      expect_closer(Tok::RightParen, ")", token);
      inner.span = since(token.span);
      return add(std::move(inner));
    }
    case Tok::LeftBracket:
    case Tok::LeftBrace:
      return parse_bracketed();
    default:
      fail_expecting("an expression");
  }
}

void Parser::parse_list(Nodes& list) {
  do {
    list.push_back(parse_expression());
  } while (accept(Tok::Comma));
}

}  // namespace polysetl::common
