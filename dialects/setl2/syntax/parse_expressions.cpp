#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

common::Level Parser::level_of(const Token& symbol) const {
  return common::shared_operator(operator_of(symbol)).level;
}

common::Level Parser::compound_level_of(const Token& /*symbol*/) const {
  return common::kProduct;
}

void Parser::check_grouping(const Token& earlier, const Token& symbol) {
  if (level_of(earlier) == common::kConjunction && operator_of(earlier) != operator_of(symbol)) {
    report(symbol.span, "'and' and 'or' need parentheses when they are used together");
  }
}

const Node* Parser::parse_operand() {
  if (at(Tok::Exists) || at(Tok::Forall)) {
    return parse_quantifier();
  }
  return at_operator(OperatorKind::Not) ? parse_loose_prefix() : parse_assignment(parse_term());
}

const Node* Parser::parse_term() {
  const bool is_prefixed =
      at(Tok::Caret) || at_compound() ||
      (at(Tok::Operator) && common::shared_operator(operator_of(peek())).prefix != Op::None);
  return is_prefixed ? parse_prefixed([&] { return parse_term(); })
                     : parse_suffixes(parse_primary());
}

const Node* Parser::parse_former_clauses() {
  return clauses_of(parse_iterators());
}

const Node* Parser::parse_primary() {
  switch (peek().kind) {
    case Tok::If:
      return parse_if();
    case Tok::Case:
      return parse_case();
    case Tok::For:
    case Tok::While:
    case Tok::Until:
    case Tok::Loop:
      return parse_loop();
    default:
      break;
  }
  if (at_text("self")) {
    return make(Kind::Self, next().span);
  }
  return at_text("lambda") ? parse_lambda() : parse_simple_primary();
}

const Node* Parser::parse_lambda() {
  const Token& opener = next();
  Nodes children = {parse_parameters()};
  end_statement();
  parse_items(Kind::Procedure, children);
  parse_ender("lambda", opener);
  return make(Kind::Lambda, opener.span, opener.span, std::move(children), "lambda");
}

}  // namespace polysetl::setl2
