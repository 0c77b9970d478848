#include "core/source/text.hpp"
#include "dialects/setlb/syntax/parser.hpp"

namespace polysetl::setlb {

const Node* Parser::parse_deck() {
  const Span start = peek().span;
  Nodes chunks;
  Nodes statements;
  const auto end_chunk = [&] {
    if (!statements.empty()) {
      const Span first = statements.front()->span;
      chunks.push_back(make(Kind::Chunk, first, std::exchange(statements, {})));
    }
  };
  while (!at(Tok::End)) {
    if (at_keyword("DO") || at_keyword("COMPUTE") || at_keyword("FINISH")) {
      end_chunk();
      next();
      recovering_at_semicolon([&] { end_statement(); });
    } else if (at_block_end()) {
      report(peek().span, fmt::format("there is no open statement for {} to {}", describe(peek()),
                                      at_sign(";") || at_keyword("END") ? "end" : "belong to"));
      skip_statement();
    } else {
      parse_into(statements);
    }
  }
  end_chunk();
  return make(Kind::Deck, start, std::move(chunks));
}

void Parser::parse_into(Nodes& statements) {
  const std::size_t open_count = openers_.size();
  const int headings = heading_depth_;
  recovering([&] { statements.push_back(nested([&] { return parse_statement(); })); },
             [&] {
               openers_.resize(open_count);
               heading_depth_ = headings;
               skip_statement();
             });
}

/// Parses the heading of a compound statement. After an error it skips only to `last`, the token
/// that ends the heading, so that the body is still read and its ender closes the right statement.
template <class Parse>
void Parser::parse_heading(std::string_view last, Parse parse) {
  const std::size_t start = position();
  const int headings = heading_depth_;
  recovering(parse, [&] {
    const std::size_t fault = position();
    heading_depth_ = headings;
    rewind(start);
    for (int depth = 0; !at(Tok::End) && !(at_tags() && last == "OF");) {
      const Token& token = next();
      if (position() > fault &&
          (is_sign(token, ";") || (token.text == last && (last != ")" || depth == 0)))) {
        return;
      }
      depth += (is_sign(token, "(") ? 1 : 0) - (is_sign(token, ")") ? 1 : 0);
    }
  });
}

void Parser::end_statement() {
  const bool may_be_left_out =
      (heading_depth_ > 0 && at_sign(")")) || (is_interactive_ && at(Tok::End) && openers_.empty());
  if (accept_sign(";") || may_be_left_out) {
    return;
  }
  if (!at_new_line() && !at(Tok::End)) {
    fail_unexpected("';'");
  }
  report_missing("';'");
}

bool Parser::at_block_end() const {
  return at(Tok::End) || at_sign(";") || at_keyword("END") || at_keyword("ELSE") ||
         at_keyword("COMPUTE") || at_keyword("FINISH") || at_tags() ||
         (heading_depth_ > 0 && at_sign(")"));
}

bool Parser::at_tags() const {
  if (!at_sign("(")) {
    return false;
  }
  std::size_t ahead = 1;
  while (!at(Tok::End, ahead) && !at_sign(")", ahead) && !at_sign("(", ahead) &&
         !at_sign(";", ahead)) {
    ++ahead;
  }
  return at_sign(")", ahead) && at_sign(":", ahead + 1);
}

/// The sign for "for all" may stand inside a range, after its first bound.
bool Parser::at_loop() const {
  if (!at_sign("(") || at_keyword("WHILE", 1) || at_keyword("FORALL", 1)) {
    return at_sign("(");
  }
  int depth = 1;
  for (std::size_t ahead = 1; depth > 0 && !at(Tok::End, ahead) && !at_sign(";", ahead); ++ahead) {
    const std::size_t length = range_sign_length(ahead);
    if (depth == 1 && length > 0 && at_keyword("FORALL", ahead + length)) {
      return true;
    }
    depth += (at_sign("(", ahead) ? 1 : 0) - (at_sign(")", ahead) ? 1 : 0);
  }
  return false;
}

const Node* Parser::parse_block() {
  const Span start = peek().span;
  Nodes statements;
  while (!at_block_end()) {
    parse_into(statements);
  }
  return make(Kind::Block, start, std::move(statements));
}

const Node* Parser::parse_statement() {
  if (at(Tok::Name) && at_sign(":", 1) && !at_sign("=", 2)) {
    const Token& name = next();
    const Node* label = make(Kind::Label, name.span, {}, name.text);
    next();
    return label;
  }
  if (at_loop()) {
    return parse_loop();
  }
  if (const std::size_t length = foreign_heading_length()) {
    return parse_foreign_loop(length);
  }
  if (at_keyword("IF")) {
    return parse_if();
  }
  if (at_keyword("CASE")) {
    return parse_case();
  }
  if (at_keyword("DEFINE") || at_keyword("DEFINEF")) {
    return parse_routine();
  }
  if (at_keyword("MODULE")) {
    return parse_module();
  }
  const Node* statement = parse_worded_statement();
  statement = statement != nullptr ? statement : parse_simple_statement();
  end_statement();
  return statement;
}

/// Yields null if the statement starts with no word of its own.
const Node* Parser::parse_worded_statement() {
  const Span start = peek().span;
  if (at_keyword("QUIT") || at_keyword("CONTINUE")) {
    return parse_leaving(at_keyword("QUIT") ? Kind::Quit : Kind::Continue);
  }
  if (at_keyword("LOCAL") || at_keyword("DECLARE")) {
    return parse_declaration();
  }
  if (accept_keyword("PRINT")) {
    return make(Kind::Print, start, at_sign(";") ? Nodes() : parse_list());
  }
  if (accept_keyword("READ")) {
    return make(Kind::Read, start, parse_list());
  }
  if (accept_keyword("RETURN")) {
    return make(Kind::Return, start, {at_sign(";") ? nullptr : parse_expression()});
  }
  if (accept_keyword("GOTO") ||
      (is_word(peek(1), "TO") && accept_word("GO") && accept_word("TO"))) {
    return make(Kind::Goto, start, {parse_expression()});
  }
  if (accept_keyword("EXIT")) {
    return make(Kind::Exit, start);
  }
  return accept_keyword("NOOP") ? make(Kind::Noop, start) : nullptr;
}

const Node* Parser::parse_simple_statement() {
  const Span start = peek().span;
  const Node* left = parse_expression(kIsLevel);
  if (accept_sign("=")) {
    return make(Kind::Assign, start, {left, parse_expression()});
  }
  // At the prompt, the word adds a member, and the glyph asks about one.
  const bool is_question =
      is_interactive_ && openers_.empty() && !upper_case(peek().span.text()).starts_with("IN");
  if (!is_question && at_member_sign()) {
    take_operator();
    return make(Kind::Insert, start, {parse_expression(), left});
  }
  if (accept_word("OUT")) {
    return make(Kind::Remove, start, {parse_expression(), left});
  }
  if (accept_word("FROM")) {
    return make(Kind::Extract, start, {parse_expression(), left});
  }
  left = extend(left, 0);
  if (is_interactive_ && openers_.empty()) {
    return make(Kind::Echo, start, {left});
  }
  if (left->kind != Kind::Name && left->kind != Kind::Apply) {
    if (!at_sign(";")) {
      fail_unexpected("'=' or ';'");
    }
    fail(left->span, "this expression is not a statement; its value would be lost");
  }
  return make(Kind::Call, start, left->kind == Kind::Name ? Nodes{left} : left->children);
}

const Node* Parser::parse_if() {
  open(Kind::If);
  const Node* chain = parse_if_chain();
  close();
  return chain;
}

const Node* Parser::parse_if_chain() {
  const Span start = next().span;
  const Node* condition = make(Kind::Broken, start);
  parse_heading("THEN", [&] {
    condition = parse_expression();
    expect_word("THEN");
  });
  const Node* then = parse_block();
  const Node* otherwise = nullptr;
  if (accept_word("ELSE")) {
    if (at_keyword("IF")) {
      openers_.back().starts.push_back(position());
      otherwise = nested([&] { return parse_if_chain(); });
    } else {
      otherwise = parse_block();
    }
  }
  return make(Kind::If, start, {condition, then, otherwise});
}

const Node* Parser::parse_loop() {
  open(Kind::Loop);
  const Span start = next().span;
  const bool is_while = accept_keyword("WHILE");
  const Node* heading = make(Kind::Broken, start);
  const Node* doing = nullptr;
  parse_heading(")", [&] {
    if (is_while) {
      heading = parse_expression();
      if (accept_word("DOING")) {
        ++heading_depth_;
        doing = parse_block();
        --heading_depth_;
      }
    } else {
      const std::size_t first = position();
      heading = parse_iterators();
      for (std::size_t index = first; index < position(); ++index) {
        if (is_word(token_at(index), "FORALL")) {
          openers_.back().starts.push_back(index);
        }
      }
    }
    expect_sign(")");
  });
  const Node* body = parse_block();
  close();
  return is_while ? make(Kind::While, start, {heading, body, doing})
                  : make(Kind::Loop, start, {heading, body});
}

const Node* Parser::parse_case() {
  open(Kind::Case);
  const Span start = next().span;
  const Node* subject = make(Kind::Broken, start);
  parse_heading("OF", [&] {
    subject = parse_expression();
    expect_word("OF");
  });
  if (!at_sign("(")) {
    fail_unexpected("the first tags, as in '(1, 2):'");
  }
  Nodes parts;
  do {
    const Span tags_start = next().span;
    Nodes when = parse_list();
    expect_sign(")");
    expect_sign(":");
    when.insert(when.begin(), parse_block());
    parts.push_back(make(Kind::When, tags_start, std::move(when)));
  } while (at_tags());
  const Span else_start = peek().span;
  const Node* otherwise =
      accept_word("ELSE") ? make(Kind::When, else_start, {parse_block()}) : nullptr;
  parts.insert(parts.begin(), {subject, otherwise});
  close();
  return make(Kind::Case, start, std::move(parts));
}

const Node* Parser::parse_routine() {
  const bool is_infix = is_word(peek(1)) && is_word(peek(2)) && is_word(peek(3));
  const bool is_prefix =
      !is_infix && (at(Tok::Dotted, 1) || (is_word(peek(1)) && is_word(peek(2))));
  open(Kind::Function, {0, 1, is_infix ? 2U : 1U});
  const Token& word = next();
  Nodes parts;
  if (is_infix) {
    parts.push_back(parse_name());
  }
  const Token& name = is_infix || is_prefix ? next() : expect(Tok::Name, "the routine's name");
  parse_heading(";", [&] {
    if (accept_sign("(")) {
      while (!accept_sign(")")) {
        if (!parts.empty()) {
          expect_sign(",");
        }
        parts.push_back(parse_name());
      }
    } else if (is_infix || is_prefix) {
      parts.push_back(parse_name());
    }
    end_statement();
  });
  parts.insert(parts.begin(), parse_block());
  close();
  return tree_.add(
      {word.text == "DEFINE" ? Kind::Subroutine : Kind::Function, since(word.span), name.span,
       std::move(parts),
       is_infix || is_prefix ? operator_routine(name.text, is_infix ? 2 : 1) : name.text});
}

const Node* Parser::parse_module() {
  if (!openers_.empty()) {
    fail(peek().span, "a module cannot stand inside another statement",
         {{"that statement starts here", openers_.back().span}});
  }
  open(Kind::Module, {0, 1});
  const Span start = next().span;
  const Token& name = expect(Tok::Name, "the module's name");
  end_statement();
  const Node* body = parse_block();
  // Newsletter 172's own example has no ender. At the prompt, the module may yet be continued.
  if (!is_interactive_ && (at(Tok::End) || at_keyword("FINISH"))) {
    openers_.pop_back();
  } else {
    close();
  }
  return tree_.add({Kind::Module, since(start), name.span, {body}, name.text});
}

const Node* Parser::parse_declaration() {
  const Token& word = next();
  const bool is_local = word.text == "LOCAL";
  Nodes parts;
  do {
    parts.push_back(parse_name());
  } while (accept_sign(","));
  if (is_local) {
    return make(Kind::Local, word.span, std::move(parts));
  }
  const Node* type = nullptr;
  if (accept_sign(":")) {
    const Value code = constant_named(peek().text).value_or(Value());
    if (!is_word(peek()) || !code.is_small()) {
      fail_unexpected("a type, such as INT. or BLANK.");
    }
    const Token& designator = next();
    type = make(Kind::Literal, designator.span, {}, designator.text + '.', code);
  }
  parts.insert(parts.begin(), type);
  return make(Kind::Declare, word.span, std::move(parts));
}

}  // namespace polysetl::setlb
