#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

bool Parser::at_block_end() const {
  switch (peek().kind) {
    case Tok::End:
    case Tok::EndWord:
    case Tok::Else:
    case Tok::Elseif:
    case Tok::When:
    case Tok::Otherwise:
    case Tok::Procedure:
      return true;
    default:
      return at_unit();
  }
}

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
    const Tok kind = next().kind;
    if (kind == Tok::If || kind == Tok::Case || kind == Tok::Loop || kind == Tok::Lambda) {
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
    case Tok::Null:
      return make(next().kind == Tok::Stop ? Kind::Stop : Kind::Null, start);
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
  return word.kind == Tok::Exit ? make(Kind::Exit, word.span, word.span, {condition, value})
                                : make(Kind::Continue, word.span, word.span, {condition});
}

const Node* Parser::parse_block() {
  const Span start = peek().span;
  Nodes statements;
  while (!at_block_end()) {
    const std::size_t first = position();
    recovering([&] { parse_statement_into(statements); }, [&] { skip_statement(first); });
  }
  return make(Kind::Block, start, std::move(statements));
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
        [&] { skip_statement(first); });
  }
  if (expression != nullptr) {
    return expression;
  }
  const Nodes& rest = parse_block()->children;
  statements.insert(statements.end(), rest.begin(), rest.end());
  return make(Kind::Block, start, std::move(statements));
}

void Parser::parse_ender(Tok word, const Token& opener) {
  if (at(Tok::EndWord) && at(word, 1)) {
    next();
    next();
    return;
  }
  const std::string spelling = word == Tok::Loop ? "loop" : opener.text;
  const bool has_word = at(Tok::EndWord) && !peek(1).text.empty();
  const Span found = has_word ? peek().span.to(peek(1).span) : peek().span;
  report(found,
         fmt::format("expected 'end {}', but found {}", spelling,
                     has_word ? fmt::format("'end {}'", peek(1).text) : describe(peek())),
         {{fmt::format("this '{}' is still open", opener.text), opener.span}});
  // A bare `end`, or `end while`, was meant for this construct. Any other is left for an outer one.
  if (at(Tok::EndWord) && (at(Tok::Semicolon, 1) || at(opener.kind, 1))) {
    next();
    accept(opener.kind);
  }
}

/// Parses what comes before a body, and its closing word. After a fault there, the body is still
/// read.
const Node* Parser::parse_header(Tok closer, std::string_view wanted,
                                 const Node* (Parser::*parse)()) {
  const Node* header = nullptr;
  recovering(
      [&] {
        header = (this->*parse)();
        if (!at(closer) && at_new_line()) {
          report_missing(wanted);
        } else {
          expect(closer, wanted);
        }
      },
      [&] {
        while (!at(Tok::Semicolon) && !at_block_end() && !at(closer)) {
          next();
        }
        next();
      });
  return header;
}

const Node* Parser::parse_if() {
  const Token& opener = peek();
  const Node* chain = parse_if_chain();
  parse_ender(Tok::If, opener);
  return make(Kind::If, opener.span, opener.span, chain->children);
}

const Node* Parser::parse_if_chain() {
  const Span start = next().span;
  const Node* condition = parse_header(Tok::Then, "'then'", &Parser::parse_expression);
  const Node* then = parse_branch();
  const Node* otherwise = nullptr;
  if (at(Tok::Elseif)) {
    // A long chain is not deep nesting, though it takes as much stack.
    otherwise = with_stack_room([&] { return parse_if_chain(); });
  } else if (accept(Tok::Else)) {
    otherwise = parse_branch();
  }
  return make(Kind::If, start, start, {condition, then, otherwise});
}

const Node* Parser::parse_case() {
  const Token& opener = next();
  Nodes children = {at(Tok::When) ? nullptr : parse_expression(), nullptr};
  if (!at(Tok::When)) {
    fail_expecting("'when'");
  }
  while (at(Tok::When)) {
    const Span start = next().span;
    Nodes when = {nullptr};
    parse_list(when);
    expect(Tok::Arrow, "'=>'");
    when[0] = parse_branch();
    children.push_back(make(Kind::When, start, std::move(when)));
  }
  if (accept(Tok::Otherwise)) {
    expect(Tok::Arrow, "'=>'");
    children[1] = parse_branch();
  }
  parse_ender(Tok::Case, opener);
  return make(Kind::Case, opener.span, opener.span, std::move(children));
}

const Node* Parser::parse_loop() {
  const Token& opener = next();
  const Node* header = nullptr;
  if (opener.kind != Tok::Loop) {
    header = parse_header(
        Tok::Loop, "'loop'",
        opener.kind == Tok::For ? &Parser::parse_iterators : &Parser::parse_expression);
  }
  const Node* body = parse_block();
  parse_ender(Tok::Loop, opener);
  const Kind kind = opener.kind == Tok::For     ? Kind::For
                    : opener.kind == Tok::Until ? Kind::Until
                                                : Kind::While;
  return make(kind, opener.span, opener.span, {header, body});
}

}  // namespace polysetl::setl2
