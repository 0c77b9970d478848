#include "core/source/text.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

/// Moves past the faulty statement that starts at token `start`, whatever is nested in it.
void Parser::skip_statement(std::size_t start) {
  const std::size_t fault = position();
  if (at(Tok::End)) {
    return;
  }
  rewind(start);
  for (int depth = 0; !at(Tok::End);) {
    const bool is_past = position() >= fault && position() > start;
    if (is_past && (at(Tok::Procedure) || at_unit() || (depth <= 0 && at_block_end()))) {
      return;
    }
    const bool follows_end = previous().kind == Tok::EndWord && position() > start;
    const bool is_bracket = at(Tok::If) || at(Tok::Case) || at(Tok::Loop) || at_text("lambda");
    const Tok kind = next().kind;
    if (is_bracket) {
      depth += follows_end ? -1 : 1;
    } else if (kind == Tok::Semicolon && depth <= 0 && position() > fault) {
      return;
    }
  }
}

void Parser::parse_statement_into(Nodes& statements) {
  statements.push_back(parse_statement());
  end_statement();
}

const Node* Parser::parse_statement() {
  const Span start = peek().span;
  switch (peek().kind) {
    case Tok::Return:
    case Tok::Exit:
    case Tok::Continue:
      return parse_jump();
    case Tok::Stop:
      return make(Kind::Stop, next().span, {nullptr});
    case Tok::Null:
      return make(Kind::Null, next().span);
    case Tok::Assert:
      next();
      return make(Kind::Assert, start, {parse_expression()});
    case Tok::Var:
    case Tok::Const:
    case Tok::Sel:
      fail(start, "declarations must come before the statements");
    case Tok::Semicolon:
      fail_expecting("a statement");
    default:
      return parse_expression();
  }
}

const Node* Parser::parse_jump() {
  const Token& word = next();
  const bool has_value = word.kind != Tok::Continue && !at(Tok::Semicolon) && !at_block_end();
  const Node* value = has_value ? parse_expression() : nullptr;
  if (word.kind == Tok::Return) {
    return make(Kind::Return, word.span, word.span, {value});
  }
  const Node* condition = accept(Tok::When) ? parse_expression() : nullptr;
  return make(word.kind == Tok::Exit ? Kind::Exit : Kind::Continue, word.span, word.span,
              {condition, value}, word.text);
}

/// Statements, or one expression with no semicolon after it.
const Node* Parser::parse_branch() {
  const Span start = peek().span;
  const std::size_t first = position();
  Nodes statements;
  const Node* expression = nullptr;
  if (!at_block_end()) {
    recovering(
        [&] {
          statements.push_back(parse_statement());
          if (at_block_end() && statements[0]->kind >= Kind::If) {
            expression = statements[0];
          } else {
            end_statement();
          }
        },
        [&] { statements.push_back(give_up_statement(first)); });
  }
  if (expression != nullptr) {
    return expression;
  }
  const Nodes& rest = parse_block()->children;
  statements.insert(statements.end(), rest.begin(), rest.end());
  return make(Kind::Block, start, std::move(statements));
}

void Parser::parse_ender(std::string_view word, const Token& opener) {
  if (at(Tok::EndWord) && at_text(word, 1)) {
    next();
    next();
    return;
  }
  const bool has_word =
      at(Tok::EndWord) && !peek(1).text.empty() && is_letter(peek(1).text.front());
  const Span found = has_word ? peek().span.to(peek(1).span) : peek().span;
  const std::string message =
      fmt::format("expected 'end {}', but found {}", word,
                  has_word ? fmt::format("'end {}'", peek(1).text) : describe(peek()));
  const Note still_open{fmt::format("this '{}' is still open", opener.text), opener.span};
  report(with_foreign_ender({Severity::Error, found, message, {still_open}}, word, opener.span));
  // A bare `end`, or `end while`, was meant for this construct. Any other is left for an outer one.
  if (at(Tok::EndWord) && (at(Tok::Semicolon, 1) || at_text(opener.text, 1))) {
    next();
    accept_text(opener.text);
  }
}

const Node* Parser::parse_if() {
  const Token& opener = peek();
  const Node* chain = parse_if_chain([&] { return parse_branch(); });
  parse_ender("if", opener);
  return make(Kind::If, opener.span, opener.span, chain->children);
}

const Node* Parser::parse_case() {
  const Token& opener = next();
  Nodes children = {at(Tok::When) ? nullptr : parse_expression()};
  if (!at(Tok::When)) {
    fail_expecting("'when'");
  }
  parse_whens(children, [&] { return parse_branch(); });
  parse_ender("case", opener);
  return make(Kind::Case, opener.span, opener.span, std::move(children));
}

const Node* Parser::parse_loop() {
  const Token& opener = next();
  const auto parse_up_to_loop = [&](const Rule& parse) {
    return parse_header(
        parse, [&] { return at(Tok::Loop); }, "'loop'");
  };
  view::Clauses clauses;
  if (opener.kind == Tok::For) {
    clauses.iterators = parse_up_to_loop([&] { return parse_iterators(); });
  } else if (opener.kind != Tok::Loop) {
    (opener.kind == Tok::While ? clauses.while_test : clauses.until_test) =
        parse_up_to_loop([&] { return parse_expression(); });
  }
  const Node* header = make(Kind::Clauses, opener.span, opener.span, clauses.children());
  const Node* body = parse_block();
  parse_ender("loop", opener);
  return make(Kind::Loop, opener.span, opener.span, {header, body});
}

}  // namespace polysetl::setl2
