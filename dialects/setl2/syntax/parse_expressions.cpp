#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

using syntax::Priority;

const Operator* Parser::operator_at(std::size_t ahead) const {
  return at(Tok::Operator, ahead) ? find_operator(peek(ahead).text) : nullptr;
}

std::optional<Priority> Parser::priority_ahead() const {
  const Operator* entry = operator_at();
  if (entry == nullptr || entry->level == kNotInfix) {
    return std::nullopt;
  }
  if (at_compound()) {
    return Priority::left_grouping(kProduct);
  }
  return entry->level == kPower ? Priority::right_grouping(kPower)
                                : Priority::left_grouping(entry->level);
}

/// An infix operator and a slash, as in `+/`.
bool Parser::at_compound() const {
  return at(Tok::Operator, 1) && peek(1).text == "/" && operator_at() != nullptr &&
         operator_at()->level != kNotInfix;
}

const Node* Parser::parse_expression() {
  return parse_above(0);
}

const Node* Parser::parse_above(int floor) {
  return nested([&] {
    const Span start = peek().span;
    std::string_view logical;
    const auto combine = [&](const Node* left, int right_floor) {
      const bool is_compound = at_compound();
      const Token& symbol = next();
      if (is_compound) {
        next();
      } else if (find_operator(symbol.text)->level == kLogical) {
        if (!logical.empty() && logical != symbol.text) {
          report(symbol.span, "'and' and 'or' need parentheses when they are used together");
        }
        logical = symbol.text;
      } else if (symbol.text == "=" && at(Tok::Operator) && peek().text == "=") {
        fail(symbol.span.to(peek().span), "equality is written with a single '='");
      }
      const Node* right = parse_above(right_floor);
      return make(is_compound ? Kind::Compound : Kind::Infix, start, symbol.span, {left, right},
                  symbol.text);
    };
    return syntax::climb(
        parse_operand(), floor, [&] { return priority_ahead(); }, combine);
  });
}

/// An assignment holds its left side more tightly than any operator, and its right side less.
const Node* Parser::parse_operand() {
  const Span start = peek().span;
  if (at(Tok::Exists) || at(Tok::Forall)) {
    return parse_quantifier();
  }
  if (at(Tok::Operator) && peek().text == "not") {
    next();
    return make(Kind::Prefix, start, start, {parse_above(Priority::floor_below(kComparison))},
                "not");
  }
  return parse_assignment(parse_term());
}

/// Yields `target` itself unless some kind of assignment to it follows.
const Node* Parser::parse_assignment(const Node* target) {
  const Token& symbol = peek();
  if (accept(Tok::Assign)) {
    return make(Kind::Assign, target->span, symbol.span, {target, parse_expression()});
  }
  const Operator* entry = operator_at();
  if (entry != nullptr && is_extraction(entry->prefix)) {
    next();
    return make(Kind::Extract, target->span, symbol.span, {target, parse_term()}, symbol.text);
  }
  if (entry == nullptr || entry->level == kNotInfix) {
    return target;
  }
  const bool lacks_colon = entry->level >= kSum && at(Tok::Operator, 1) && peek(1).text == "=";
  if (!lacks_colon && !at(Tok::Assign, 1)) {
    return target;
  }
  next();
  const Span whole = symbol.span.to(next().span);
  if (lacks_colon) {
    diagnostics().warning(whole, fmt::format("'{0}=' is read as '{0}:='", symbol.text));
  }
  return make(Kind::Update, target->span, whole, {target, parse_expression()}, symbol.text);
}

const Node* Parser::parse_term() {
  if (at(Tok::Operator) || at(Tok::Caret)) {
    return nested([&] { return parse_prefixed(); });
  }
  return parse_suffixes(parse_primary());
}

const Node* Parser::parse_prefixed() {
  const Token& symbol = peek();
  Kind kind = Kind::Pointed;
  if (at_compound()) {
    next();
    kind = Kind::Compound;
  } else if (const Operator* entry = operator_at()) {
    if (entry->prefix == Op::None) {
      fail_expecting("an expression");
    }
    kind = is_extraction(entry->prefix) ? Kind::Extract : Kind::Prefix;
  }
  next();
  const Node* operand = parse_term();
  const bool has_left = kind == Kind::Compound || kind == Kind::Extract;
  return make(kind, symbol.span, symbol.span, has_left ? Nodes{nullptr, operand} : Nodes{operand},
              symbol.text);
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
    parse_list(children);
  }
  const bool is_slice = children.size() == 2 && accept(Tok::Dots);
  if (is_slice) {
    children.push_back(at(Tok::RightParen) ? nullptr : parse_expression());
  }
  expect_closer(Tok::RightParen, ")", opener);
  return make(is_slice ? Kind::Slice : Kind::Apply, callee->span, std::move(children));
}

const Node* Parser::parse_primary() {
  const Token& token = peek();
  switch (token.kind) {
    case Tok::Literal:
      next();
      return tree_.add(
          {Kind::Literal, token.span, token.span, {}, std::string(token.span.text()), token.value});
    case Tok::Name:
      return make(Kind::Name, next().span, {}, token.text);
    case Tok::Self:
      return make(Kind::Self, next().span);
    case Tok::LeftParen: {
      next();
      Node inner = *parse_expression();
      expect_closer(Tok::RightParen, ")", token);
      inner.span = since(token.span);
      return tree_.add(std::move(inner));
    }
    case Tok::LeftBracket:
    case Tok::LeftBrace:
      return parse_bracketed();
    case Tok::If:
      return parse_if();
    case Tok::Case:
      return parse_case();
    case Tok::For:
    case Tok::While:
    case Tok::Until:
    case Tok::Loop:
      return parse_loop();
    case Tok::Lambda:
      return parse_lambda();
    default:
      fail_expecting("an expression");
  }
}

const Node* Parser::parse_lambda() {
  const Token& opener = next();
  Nodes children = {parse_parameters()};
  end_statement();
  parse_items(Kind::Procedure, children);
  parse_ender(Tok::Lambda, opener);
  return make(Kind::Lambda, opener.span, opener.span, std::move(children), "lambda");
}

void Parser::parse_list(Nodes& list) {
  do {
    list.push_back(parse_expression());
  } while (accept(Tok::Comma));
}

void Parser::expect_closer(Tok closer, std::string_view spelling, const Token& opener) {
  if (!accept(closer)) {
    fail_expecting(fmt::format("'{}'", spelling),
                   {{fmt::format("to match this '{}'", opener.span.text()), opener.span}});
  }
}

}  // namespace polysetl::setl2
