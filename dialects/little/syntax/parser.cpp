#include "dialects/little/syntax/parser.hpp"

#include <algorithm>
#include <array>

#include "core/analysis/slips.hpp"
#include "core/source/text.hpp"
#include "core/syntax/precedence.hpp"
#include "dialects/little/runtime/operators.hpp"

namespace polysetl::little {
namespace {

using syntax::Priority;

constexpr auto kStatementWords =
    std::to_array<std::string_view>({"CALL", "DATA", "DIMS", "END", "FNCT", "GO", "GOBY", "GOTO",
                                     "IF", "RETURN", "SIZE", "SUBR", "TO"});

class Parser : private cdc::DeckParser {
 public:
  Parser(Tokens tokens, Tree& tree, Diagnostics& diagnostics)
      : DeckParser(std::move(tokens), diagnostics), tree_(tree) {}

  Nodes parse_deck() {
    Nodes items;
    while (!at(Tok::End)) {
      if (at_routine()) {
        items.push_back(parse_routine());
      } else if (at_end_of_routine()) {
        report(peek().span, "there is no SUBR or FNCT for this END to close");
        skip_statement();
      } else {
        parse_statement(items);
      }
    }
    return items;
  }

  const Node* parse_whole_expression() {
    const Node* expression = nullptr;
    recovering([&] { expression = parse_expression(); }, [] {});
    return at(Tok::End) ? expression : nullptr;
  }

 private:
  [[nodiscard]] bool at_word(std::string_view word, std::size_t ahead = 0) const {
    return at(Tok::Name, ahead) && peek(ahead).text == word;
  }
  /// An assignment to a variable of the same name would go on with `=` or `(`.
  [[nodiscard]] bool at_keyword(std::string_view word) const {
    return at_word(word) && !at_sign("=", 1) && !at_sign("(", 1);
  }
  [[nodiscard]] bool at_routine() const { return at_keyword("SUBR") || at_keyword("FNCT"); }
  [[nodiscard]] bool at_end_of_routine() const { return at_keyword("END"); }

  bool accept_keyword(std::string_view word) { return at_keyword(word) && accept(Tok::Name); }

  void expect_sign(std::string_view sign) {
    if (!accept_sign(sign)) {
      fail_unexpected(fmt::format("'{}'", sign));
    }
  }

  /// A token from a macro is named by its own text, since its span is that of the macro's use.
  [[noreturn]] void fail_unexpected(std::string_view wanted) {
    const Token& token = peek();
    if (token.kind == Tok::Dotted && token.text != "F" &&
        find_operator(Kind::Infix, token.text) == nullptr &&
        find_operator(Kind::Prefix, token.text) == nullptr) {
      fail(token.span, fmt::format("LITTLE has no operator {}", spelling_of(token)));
    }
    std::vector<Note> notes;
    if (at_sign("=") && wanted == "')'") {
      notes.push_back({"comparisons are written .EQ., .NE., .LT., .LE., .GT. and .GE."});
    }
    const std::string found =
        token.span.expansion != 0 ? "'" + spelling_of(token) + "'" : describe(token);
    fail(token.span, fmt::format("expected {}, but found {}", wanted, found), std::move(notes));
  }

  /// Through macros, tokens need not come in the order of the text, so the span is made to cover
  /// the first, the last and the children.
  const Node* make(Kind kind, Span start, Nodes children = {}, std::string text = {},
                   Value value = {}) {
    Span span = covering(start, previous().span);
    for (const Node* child : children) {
      span = child != nullptr ? covering(span, child->span) : span;
    }
    return tree_.add({kind, span, start, std::move(children), std::move(text), std::move(value)});
  }

  void end_statement() {
    if (accept_sign(";")) {
      return;
    }
    if (!at_new_line() && !at(Tok::End)) {
      fail_unexpected("';'");
    }
    const Span last = previous().span;
    report({last.source, last.end, last.end}, "expected ';' at the end of this statement");
  }

  /// Appends items with commas between them.
  void parse_list(Nodes& items, const Node* (Parser::*parse_item)()) {
    do {
      items.push_back((this->*parse_item)());
    } while (accept_sign(","));
  }

  /// The same in parentheses, which may be empty or missing.
  void parse_bracketed(Nodes& items, const Node* (Parser::*parse_item)()) {
    if (accept_sign("(") && !accept_sign(")")) {
      parse_list(items, parse_item);
      expect_sign(")");
    }
  }

  const Node* parse_routine() {
    const Token& word = next();
    const Token& name = peek();
    Nodes parameters;
    recovering_at_semicolon([&] {
      parse_name();
      parse_bracketed(parameters, &Parser::parse_name);
      end_statement();
    });
    const Span body_start = peek().span;
    Nodes statements;
    while (!at(Tok::End) && !at_routine() && !at_end_of_routine()) {
      parse_statement(statements);
    }
    parameters.insert(parameters.begin(), make(Kind::Block, body_start, std::move(statements)));
    if (accept_keyword("END")) {
      if (at_word(name.text)) {
        next();
      }
      recovering_at_semicolon([&] { end_statement(); });
    } else {
      report(name.span, fmt::format("the routine {} has no END", name.text));
    }
    return tree_.add({word.text == "SUBR" ? Kind::Subroutine : Kind::Function,
                      covering(word.span, previous().span), name.span, std::move(parameters),
                      name.text});
  }

  /// Appends nothing for an empty statement, and a node for each variable of a declaration.
  void parse_statement(Nodes& items) {
    recovering_at_semicolon([&] {
      if (accept_sign("/")) {
        const Node* name = parse_name();
        expect_sign("/");
        return items.push_back(make(Kind::Label, name->span, {}, name->text));
      }
      if (accept_keyword("SIZE")) {
        parse_list(items, &Parser::parse_declaration<Kind::Size>);
      } else if (accept_keyword("DIMS")) {
        parse_list(items, &Parser::parse_declaration<Kind::Dims>);
      } else if (!at_sign(";")) {
        items.push_back(parse_single_statement());
      }
      end_statement();
    });
  }

  template <Kind kind>
  const Node* parse_declaration() {
    const Node* name = parse_name();
    return make(kind, name->span, {name, parse_parenthesised()});
  }

  const Node* parse_single_statement() {
    const Span start = peek().span;
    if (accept_keyword("DATA")) {
      Nodes parts = {parse_name()};
      expect_sign("=");
      parse_list(parts, &Parser::parse_expression);
      return make(Kind::Data, start, std::move(parts));
    }
    if (accept_keyword("CALL")) {
      Nodes parts = {parse_name()};
      parse_bracketed(parts, &Parser::parse_expression);
      return make(Kind::Call, start, std::move(parts));
    }
    if (accept_keyword("RETURN")) {
      return make(Kind::Return, start);
    }
    if (at_word("IF") && !at_sign("=", 1)) {
      next();
      const Node* condition = parse_parenthesised();
      return make(Kind::Goto, start, {condition, parse_jump()});
    }
    if (at_keyword("GO") || at_keyword("GOTO")) {
      return make(Kind::Goto, start, {nullptr, parse_jump()});
    }
    return at_word("GOBY") && !at_sign("=", 1) ? parse_goby() : parse_assignment();
  }

  /// Yields the label.
  const Node* parse_jump() {
    if (at_word("GO") && at_word("TO", 1)) {
      next();
    } else if (!at_word("GOTO")) {
      fail_unexpected("GO TO");
    }
    next();
    return parse_name();
  }

  const Node* parse_goby() {
    const Span start = next().span;
    Nodes parts = {parse_expression()};
    if (!at_sign("(")) {
      fail_unexpected("the labels, as in '(L1, L2)'");
    }
    parse_bracketed(parts, &Parser::parse_name);
    return make(Kind::GoBy, start, std::move(parts));
  }

  /// In `GOBY I (L1, L2);` the brackets are no subscript of I, because they end the statement.
  [[nodiscard]] bool at_labels_of_goby() const {
    std::size_t ahead = 1;
    while (at(Tok::Name, ahead) && at_sign(",", ahead + 1)) {
      ahead += 2;
    }
    if (!at(Tok::Name, ahead) || !at_sign(")", ahead + 1) || !at_sign(";", ahead + 2)) {
      return false;
    }
    std::size_t first = position();
    while (first > 0 && !is_sign(token_at(first), ";") && token_at(first).text != "GOBY") {
      --first;
    }
    return token_at(first).text == "GOBY";
  }

  const Node* parse_assignment() {
    if (!at(Tok::Name) && !at(Tok::Dotted)) {
      fail_unexpected("a statement");
    }
    const Token& first = peek();
    const Node* target = parse_operand();
    if (at_sign("=")) {
      // A macro may supply only the sign, and its use is then what a trace should show.
      const Span start = covering(first.span, next().span);
      return make(Kind::Assign, start, {target, parse_expression()});
    }
    if (first.kind != Tok::Name || (!at_sign(";") && !at(Tok::Name) && !at_sign("("))) {
      fail_unexpected("'='");
    }
    if (target->kind == Kind::Apply && at_sign("(")) {
      fail({.span = first.span,
            .message = fmt::format("{} is followed by two lists, as only GOBY can be", first.text),
            .notes = {{"is it a misread GOBY?"}},
            .fixes = {analysis::respelling(first.span, "GOBY")}});
    }
    const std::string meant = closest_word(first.text, statement_words());
    fail(first.span, fmt::format("{} is not a macro or the first word of a statement", first.text),
         {{meant.empty() ? "a subroutine is called with CALL, and an assignment needs '='"
                         : "did you mean " + meant + "?"}});
  }

  const Node* parse_name() {
    if (!at(Tok::Name)) {
      fail_unexpected("a name");
    }
    const Token& name = next();
    return make(Kind::Name, name.span, {}, name.text);
  }

  const Node* parse_parenthesised() {
    expect_sign("(");
    const Node* inner = parse_expression();
    expect_sign(")");
    return inner;
  }

  const Node* parse_expression() { return parse_above(0); }

  [[nodiscard]] bool at_operator() const { return at(Tok::Sign) || at(Tok::Dotted); }

  const Node* parse_above(int floor) {
    const auto priority_ahead = [&]() -> std::optional<Priority> {
      const OperatorEntry* op = at_operator() ? find_operator(Kind::Infix, peek().text) : nullptr;
      return op != nullptr ? std::optional(Priority::left_grouping(op->level)) : std::nullopt;
    };
    const auto combine = [&](const Node* left, int right_floor) {
      const Token& sign = next();
      const OperatorEntry& op = *find_operator(Kind::Infix, sign.text);
      return make(Kind::Infix, sign.span, {left, parse_above(right_floor)}, std::string(op.name),
                  syntax::tag_value(op.id));
    };
    return nested([&] { return syntax::climb(parse_operand(), floor, priority_ahead, combine); });
  }

  const Node* parse_operand() {
    const Token& token = peek();
    if (accept(Tok::Literal)) {
      return make(token.value.is_string() ? Kind::String : Kind::Number, token.span, {}, token.text,
                  token.value);
    }
    if (at(Tok::Name)) {
      Nodes parts = {parse_name()};
      if (!at_sign("(") || at_labels_of_goby()) {
        return parts.front();
      }
      parse_bracketed(parts, &Parser::parse_expression);
      return make(Kind::Apply, token.span, std::move(parts));
    }
    if (at_sign("(")) {
      return make(Kind::Group, token.span, {parse_parenthesised()});
    }
    if (at(Tok::Dotted) && token.text == "F") {
      return parse_field();
    }
    const OperatorEntry* op = at_operator() ? find_operator(Kind::Prefix, token.text) : nullptr;
    if (op == nullptr) {
      fail_unexpected("an expression");
    }
    next();
    return make(Kind::Prefix, token.span, {parse_above(Priority::floor_below(op->level))},
                std::string(op->name), syntax::tag_value(op->id));
  }

  const Node* parse_field() {
    const Span start = next().span;
    const Node* first = parse_expression();
    expect_sign(",");
    const Node* length = parse_expression();
    expect_sign(",");
    return make(Kind::Field, start,
                {first, length, parse_above(Priority::floor_below(kPrefixLevel))});
  }

  Tree& tree_;
};

}  // namespace

Nodes parse_items(Tokens tokens, Tree& tree, Diagnostics& diagnostics) {
  return Parser(std::move(tokens), tree, diagnostics).parse_deck();
}

const Node* parse_lone_expression(Tokens tokens, Tree& tree) {
  Diagnostics ignored;
  return Parser(std::move(tokens), tree, ignored).parse_whole_expression();
}

std::vector<std::string> statement_words() {
  return {kStatementWords.begin(), kStatementWords.end()};
}

bool is_statement_word(std::string_view word) {
  return std::ranges::find(kStatementWords, word) != kStatementWords.end();
}

}  // namespace polysetl::little
