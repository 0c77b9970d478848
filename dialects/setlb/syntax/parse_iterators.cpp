
#include "dialects/setlb/syntax/parser.hpp"

// Iterators, and the formers, quantifiers and compound operators that are made of them.
namespace polysetl::setlb {
namespace {

bool is_pattern(const Node& node) {
  bool is_all_names = true;
  syntax::walk(&node, [&](const Node& part) {
    is_all_names &= part.kind == Kind::Name || part.kind == Kind::Skip || part.kind == Kind::Tuple;
    return is_all_names;
  });
  return is_all_names;
}

}  // namespace

/// How many tokens the sign of a range takes, or zero if there is none.
std::size_t Parser::range_sign_length(std::size_t ahead) const {
  if (at_sign(">", ahead)) {
    return at_sign("=", ahead + 1) ? 2 : 1;
  }
  return at_sign("<", ahead) || at_sign("<=", ahead) || at_sign(">=", ahead) ? 1 : 0;
}

std::string Parser::take_range_sign() {
  const std::size_t length = range_sign_length();
  if (length == 0) {
    fail_unexpected("an iterator, such as 'X IN. S' or '1<=I<=N'");
  }
  const std::string sign = next().text;
  return length == 2 ? sign + next().text : sign;
}

bool Parser::at_member_sign() const {
  return is_word(peek(), "IN") || (at_sign("-") && at_sign(">", 1));
}

/// `start` is its first expression, if that has been read.
const Node* Parser::parse_iterator(const Node* start) {
  if (start == nullptr) {
    accept_word("FORALL");
    start = parse_expression(kIsLevel);
  }
  if (at_member_sign()) {
    if (!is_pattern(*start)) {
      fail(start->span, "an iterator can bind only a name, or a tuple of names");
    }
    take_operator();
    return make(Kind::Member, start->span, {start, parse_expression(kIsLevel)});
  }
  const std::string first_sign = take_range_sign();
  if (is_quantifier(peek())) {
    next();
  }
  const Node* variable = parse_name();
  const std::string second_sign = take_range_sign();
  if (first_sign[0] != second_sign[0]) {
    fail(previous().span, "the two signs of a range must point the same way");
  }
  const int signs = (first_sign[0] == '>' ? Range::kFalls : 0) |
                    (first_sign.ends_with('=') ? Range::kIncludesFirst : 0) |
                    (second_sign.ends_with('=') ? Range::kIncludesLast : 0);
  return make(Kind::Range, start->span, {variable, start, parse_expression(kIsLevel)},
              first_sign + ' ' + second_sign, Value::small(signs));
}

const Node* Parser::parse_iterators(const Node* first_iterator) {
  Nodes parts = {first_iterator != nullptr ? first_iterator : parse_iterator()};
  const Span start = parts.front()->span;
  while (accept_sign(",")) {
    parts.push_back(parse_iterator());
  }
  const Node* condition = accept_sign("|") ? parse_expression() : nullptr;
  parts.insert(parts.begin(), condition);
  return make(Kind::Iterators, start, std::move(parts));
}

/// `first_bound` has been read if the sign stands inside a range.
const Node* Parser::parse_quantifier(const Node* first_bound) {
  const Span start = first_bound != nullptr ? first_bound->span : peek().span;
  const Token& sign = first_bound != nullptr ? peek(range_sign_length()) : next();
  const Node* iterators = parse_iterators(parse_iterator(first_bound));
  if (Iterators(*iterators).condition() == nullptr) {
    expect_sign("|");
  }
  return make(sign.text == "EXISTS" ? Kind::Exists : Kind::ForAll, start, {iterators});
}

const Node* Parser::parse_set() {
  const Span start = next().span;
  const bool is_list = accept_sign(":");
  Nodes members;
  const Node* iterators = nullptr;
  while (iterators == nullptr && !at_sign("}") && (members.empty() || accept_sign(","))) {
    const Node* item = parse_expression(kIsLevel);
    const bool starts_range = range_sign_length() > 0 && !is_quantifier(peek(range_sign_length()));
    const bool may_iterate = !is_list && members.size() <= 1;
    if (may_iterate &&
        (starts_range || (!members.empty() && at_member_sign() && is_pattern(*item)))) {
      iterators = parse_iterators(parse_iterator(item));
      break;
    }
    item = extend(item, 0);
    if (may_iterate && members.empty() && at_sign("|") && applies(*item, Operator::In) &&
        is_pattern(Binary(*item).left())) {
      iterators = parse_iterators(make(Kind::Member, item->span, item->children));
      break;
    }
    members.push_back(item);
    if (may_iterate && members.size() == 1 && accept_sign(":")) {
      iterators = parse_iterators();
    }
  }
  expect_sign("}");
  if (iterators == nullptr) {
    return make(Kind::Set, start, std::move(members));
  }
  const Node* member =
      members.empty() ? &Iterator(*Iterators(*iterators).each().front()).target() : members.front();
  return make(Kind::Former, start, {iterators, member});
}

const Node* Parser::parse_compound() {
  const Span start = next().span;
  if (!priority_ahead() || range_sign_length() > 0 || is_word(peek(), "IS")) {
    fail_unexpected("an infix operator, as in '[+: X IN. S] X'");
  }
  const Token op = take_operator();
  const Node* combination = apply_operator(op, op.span,
                                           {make(Kind::Operand, op.span, {}, {}, Value::small(0)),
                                            make(Kind::Operand, op.span, {}, {}, Value::small(1))});
  expect_sign(":");
  const Node* iterators = parse_iterators();
  expect_sign("]");
  return make(Kind::Compound, start, {iterators, parse_expression(kProductLevel), combination});
}

}  // namespace polysetl::setlb
