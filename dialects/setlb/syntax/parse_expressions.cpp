#include "balm/names/suggestions.hpp"
#include "core/analysis/slips.hpp"
#include "core/vm/function.hpp"
#include "dialects/setlb/syntax/hints.hpp"
#include "dialects/setlb/syntax/parser.hpp"

namespace polysetl::setlb {

using syntax::Priority;

void Parser::expect_sign(std::string_view sign) {
  if (!accept_sign(sign)) {
    fail_unexpected(sign == "}"   ? "the end of the set"
                    : sign == "|" ? "the sign for \"such that\", and a condition"
                                  : fmt::format("'{}'", sign));
  }
}

void Parser::expect_word(std::string_view word) {
  if (!accept_word(word)) {
    fail_unexpected(word);
  }
}

void Parser::fail_unexpected(std::string_view wanted) {
  const Token& token = peek();
  const bool is_users = vocabulary_.infix_operators.contains(token.text) ||
                        vocabulary_.prefix_operators.contains(token.text);
  if (token.kind == Tok::Dotted && !is_keyword(token.text) && !is_users) {
    if (std::string misprint = describe_misprint(token.text + '.'); !misprint.empty()) {
      fail(token.span, std::move(misprint));
    }
    std::vector<std::string> known = keywords();
    known.insert(known.end(), vocabulary_.infix_operators.begin(),
                 vocabulary_.infix_operators.end());
    known.insert(known.end(), vocabulary_.prefix_operators.begin(),
                 vocabulary_.prefix_operators.end());
    const std::string meant = cdc::advice_on(foreign_names(), token.text).empty()
                                  ? cdc::intended_name(token.text, known)
                                  : "";
    fail(cdc::with_suggestion(
        {Severity::Error, token.span,
         fmt::format("{}. is not a word of SETLB, or an operator of this deck", token.text)},
        meant.empty() ? "" : meant + '.'));
  }
  Diagnostic error{Severity::Error, token.span,
                   fmt::format("expected {}, but found {}", wanted, describe(token))};
  if (at_sign("=") || range_sign_length() > 0) {
    hint_at_comparison(error);
  } else if (const Token& word = previous(); word.kind == Tok::Name && !is_keyword(word.text) &&
                                             !vocabulary_.variables.contains(word.text)) {
    const std::string meant = cdc::intended_name(word.text, keywords());
    if (meant.size() > 2 && cdc::advice_on(foreign_names(), word.text).empty()) {
      error.notes.push_back({fmt::format("is {} a misspelling of {}?", word.text, meant)});
      if (word.span.expansion == 0) {
        error.fixes.push_back(analysis::respelling(word.span, meant));
      }
    }
  }
  fail(std::move(error));
}

const Node* Parser::parse_expression(Level loosest) {
  return nested([&] { return extend(parse_prefixed(), Priority::floor_below(loosest)); });
}

std::optional<Priority> Parser::priority_ahead() const {
  const std::size_t length = range_sign_length();
  if (at_member_sign() || (length > 0 && is_quantifier(peek(length)))) {
    return Priority::left_grouping(kComparisonLevel);
  }
  if (const OperatorEntry* op = built_in_infix(peek())) {
    return op->level == kPowerLevel ? Priority::right_grouping(op->level)
                                    : Priority::left_grouping(op->level);
  }
  if (is_word(peek()) && vocabulary_.infix_operators.contains(peek().text)) {
    return Priority::left_grouping(kWithLevel);
  }
  return std::nullopt;
}

Token Parser::take_operator() {
  if (at_sign("-") && at_member_sign()) {
    const Span start = next().span;
    next();
    return {Tok::Dotted, since(start), "IN"};
  }
  return next();
}

const Node* Parser::extend(const Node* left, int floor) {
  return syntax::climb(
      left, floor, [&] { return priority_ahead(); },
      [&](const Node* first, int right_floor) {
        if (range_sign_length() > 0) {
          return parse_quantifier(first);
        }
        const Token op = take_operator();
        if (is_word(op, "IS")) {
          return make(Kind::Is, first->span, {parse_postfix(parse_name()), first});
        }
        const Node* second = nested([&] { return extend(parse_prefixed(), right_floor); });
        return apply_operator(op, first->span, {first, second});
      });
}

/// A deck's own operator hides a built-in one.
const Node* Parser::apply_operator(const Token& op, Span start, Nodes operands) {
  const bool is_infix = operands.size() == 2;
  if ((is_infix ? vocabulary_.infix_operators : vocabulary_.prefix_operators).contains(op.text)) {
    operands.insert(
        operands.begin(),
        tree_.add({Kind::Name, op.span, op.span, {}, operator_routine(op.text, operands.size())}));
    return tree_.add({Kind::Apply, since(start), op.span, std::move(operands)});
  }
  const OperatorEntry* built_in = is_infix ? built_in_infix(op) : built_in_prefix(op);
  assert(built_in != nullptr);
  return tree_.add(built_in->applied(since(start), op.span, std::move(operands)));
}

const Node* Parser::parse_prefixed() {
  const Token& token = peek();
  const OperatorEntry* op = built_in_prefix(token);
  const bool is_users = is_word(token) && vocabulary_.prefix_operators.contains(token.text);
  const bool lacks_operand =
      at_sign(",", 1) || at_sign(">", 1) || at_sign(")", 1) || at_sign(";", 1);
  if ((op == nullptr && !is_users) ||
      (is_word(token) &&
       (!at_keyword(token.text) || (lacks_operand && (is_users || at(Tok::Name)))))) {
    return parse_postfix(parse_primary());
  }
  next();
  const Node* operand = parse_expression(op != nullptr ? op->level : kPrefixLevel);
  return apply_operator(token, token.span, {operand});
}

Nodes Parser::parse_list() {
  Nodes items;
  do {
    items.push_back(parse_expression());
  } while (accept_sign(","));
  return items;
}

const Node* Parser::parse_postfix(const Node* left) {
  while (at_sign("{") || at_sign("[") || at_sign("(")) {
    const std::string bracket = next().text;
    Nodes parts = bracket == "(" && at_sign(")") ? Nodes() : parse_list();
    Kind kind = bracket == "(" ? Kind::Apply : bracket == "{" ? Kind::Images : Kind::ImagesOver;
    if (kind == Kind::Apply && parts.size() == 1 && accept_sign(":")) {
      kind = Kind::Slice;
      parts.push_back(at_sign(")") ? nullptr : parse_expression());
    }
    expect_sign(bracket == "(" ? ")" : bracket == "{" ? "}" : "]");
    parts.insert(parts.begin(), left);
    left = make(kind, left->span, std::move(parts));
  }
  return left;
}

const Node* Parser::parse_primary() {
  if (at(Tok::Literal)) {
    const Token& literal = next();
    return make(Kind::Literal, literal.span, {}, literal.text, literal.value);
  }
  if (const Span start = peek().span; accept_sign("(")) {
    Node inner = *parse_expression();
    expect_sign(")");
    inner.span = since(start);
    return tree_.add(std::move(inner));
  }
  if (at_sign("<")) {
    return parse_tuple();
  }
  if (at_sign("{")) {
    return parse_set();
  }
  return at_sign("[") ? parse_compound() : parse_word();
}

const Node* Parser::parse_word() {
  const Token& word = peek();
  if (at_keyword("FORALL") || at_keyword("EXISTS")) {
    return parse_quantifier(nullptr);
  }
  if (accept_keyword("IF")) {
    const Node* condition = parse_expression();
    expect_word("THEN");
    const Node* then = parse_expression();
    expect_word("ELSE");
    return make(Kind::Choice, word.span, {condition, then, parse_expression()});
  }
  if (accept_keyword("NEWAT")) {
    return make(Kind::NewAtom, word.span);
  }
  if (std::optional<Value> constant = constant_named(word.text);
      constant && at_keyword(word.text)) {
    return make(Kind::Literal, next().span, {}, word.text + '.', std::move(*constant));
  }
  for (const std::size_t operands : {1, 2}) {
    const Names& operators =
        operands == 1 ? vocabulary_.prefix_operators : vocabulary_.infix_operators;
    if (operators.contains(word.text) && at_keyword(word.text)) {
      return make(Kind::Name, next().span, {}, operator_routine(word.text, operands));
    }
  }
  if (at(Tok::Dotted) && at_sign("(", 1) && is_operator_routine(word.text)) {
    return parse_operator_routine();
  }
  if (!at(Tok::Name) || at_keyword("THEN") || at_keyword("ELSE") || at_keyword("END")) {
    fail_unexpected("an expression");
  }
  return parse_name();
}

/// `PLS.(A, B)` is `A + B`, and `OF.(F, X)` is `F(X)`.
const Node* Parser::parse_operator_routine() {
  const Token& name = next();
  expect_sign("(");
  Nodes operands = parse_list();
  expect_sign(")");
  if (name.text == "OF" && operands.size() > 1) {
    return make(Kind::Apply, name.span, std::move(operands));
  }
  const OperatorEntry* op = operator_of_routine(name.text, operands.size());
  if (op == nullptr) {
    const std::size_t least = operator_of_routine(name.text, 1) != nullptr ? 1 : 2;
    fail(since(name.span), wrong_count_message(name.text + '.', least, 2, operands.size()));
  }
  return tree_.add(op->applied(since(name.span), name.span, std::move(operands)));
}

const Node* Parser::parse_name() {
  if (!at(Tok::Name)) {
    fail_unexpected("a name");
  }
  const Token& name = next();
  if (name.text == "AS" || name.text == "ISKIND") {
    fail(name.span, fmt::format("{} is reserved, and cannot be a name", name.text));
  }
  return make(Kind::Name, name.span, {}, name.text);
}

const Node* Parser::parse_tuple() {
  const Span start = next().span;
  Nodes components;
  while (!accept_sign(">")) {
    if (!components.empty() && !accept_sign(",")) {
      fail_expecting("',' or '>'");
    }
    const bool is_skip = at_sign("-") && (at_sign(",", 1) || at_sign(">", 1));
    components.push_back(is_skip ? make(Kind::Skip, next().span) : parse_expression());
  }
  return make(Kind::Tuple, start, std::move(components));
}

}  // namespace polysetl::setlb
