#include "dialects/exalt/syntax.hpp"

#include <algorithm>
#include <array>

#include "core/source/text.hpp"
#include "core/syntax/precedence.hpp"
#include "core/syntax/scanner.hpp"
#include "core/vm/op.hpp"

namespace polysetl::exalt {
namespace {

using syntax::Priority;

struct Infix {
  std::string_view sign;
  Op op;
  Priority priority;
};

constexpr auto kInfixes = std::to_array<Infix>({
    {"+", Op::Add, Priority::left_grouping(1)},
    {"-", Op::Subtract, Priority::left_grouping(1)},
    {"*", Op::Multiply, Priority::left_grouping(2)},
    {"/", Op::Divide, Priority::left_grouping(2)},
    {"^", Op::Power, Priority::right_grouping(4)},
});
constexpr int kNegationLevel = 3;

Token take_token(syntax::Scanner& scanner, Diagnostics& diagnostics) {
  Token token{Tok::Literal, {}};
  if (scanner.accept("\n")) {
    token.kind = Tok::LineEnd;
  } else if (is_digit(scanner.peek())) {
    token.value = scanner.take_decimal(diagnostics);
  } else if (scanner.accept("'")) {
    token.value = Value::string(scanner.take_quoted("'", diagnostics));
  } else if (is_name_character(scanner.peek())) {
    token = {Tok::Name, {}, upper_case(scanner.take_while(is_name_character))};
  } else if (std::string_view("+-*/^()[],=").find(scanner.peek()) != std::string_view::npos) {
    token = {Tok::Sign, {}, std::string(1, scanner.advance())};
  } else {
    scanner.reject_character(diagnostics);
    token.kind = Tok::Invalid;
  }
  token.span = scanner.span();
  return token;
}

class Parser : private syntax::TokenStream<Tok> {
 public:
  Parser(std::vector<Token> tokens, Tree& tree, Diagnostics& diagnostics)
      : TokenStream(std::move(tokens), diagnostics), tree_(tree) {}

  Nodes parse_units() {
    const Span start = peek().span;
    Nodes units = {parse_unit(start, {Tok::Name, start}, make(Kind::Parameters, start, {}))};
    while (!at(Tok::End)) {
      parse_line([&] { units.push_back(parse_subroutine()); });
    }
    return units;
  }

 private:
  [[nodiscard]] bool at_line_end() const { return at(Tok::LineEnd) || at(Tok::End); }

  void skip_line() {
    skip_until([&] { return at_line_end(); });
  }

  const Node* make(Kind kind, Span start, Nodes children, std::string text = {}, Value value = {}) {
    return tree_.add(
        {kind, since(start), start, std::move(children), std::move(text), std::move(value)});
  }

  /// Makes a node whose text and focus are a name.
  const Node* make_named(Kind kind, Span start, const Token& name, Nodes children = {}) {
    return tree_.add({kind, since(start), name.span, std::move(children), name.text});
  }

  /// After an error, parsing goes on at the next line.
  template <class Parse>
  void parse_line(Parse parse) {
    if (!at_line_end()) {
      recovering(
          [&] {
            parse();
            if (!at_line_end()) {
              fail_expecting("the end of the line");
            }
          },
          [&] { skip_line(); });
    }
    next();
  }

  /// Items with commas between them, up to `close` if there is one.
  Nodes parse_list(const Node* (Parser::*parse_item)(), std::string_view close = {}) {
    Nodes items;
    if (close.empty() ? !at_line_end() : !at_text(close)) {
      do {
        items.push_back((this->*parse_item)());
      } while (accept_text(","));
    }
    if (!close.empty()) {
      expect_text(close);
    }
    return items;
  }

  /// The same in parentheses, which may be missing.
  Nodes parse_bracketed(const Node* (Parser::*parse_item)()) {
    return accept_text("(") ? parse_list(parse_item, ")") : Nodes();
  }

  const Node* parse_subroutine() {
    const Span start = peek().span;
    expect_text("SUBROUTINE");
    const Token& name = expect(Tok::Name, "a name");
    const Node* parameters = make(Kind::Broken, start, {});
    recovering(
        [&] { parameters = make(Kind::Parameters, start, parse_bracketed(&Parser::parse_name)); },
        [&] { skip_line(); });
    return parse_unit(start, name, parameters);
  }

  const Node* parse_unit(Span start, const Token& name, const Node* parameters) {
    Nodes parts = {parameters};
    while (!at(Tok::End) && !at_text("END") && !at_text("SUBROUTINE")) {
      parse_line([&] { parts.push_back(parse_statement()); });
    }
    if (!accept_text("END") && !name.text.empty()) {
      report(start, fmt::format("the subroutine {} has no END", name.text));
    }
    return make_named(Kind::Unit, start, name, std::move(parts));
  }

  const Node* parse_statement() {
    const Span start = peek().span;
    if (accept_text("LET")) {
      const Node* target = parse_name();
      target = accept_text("(") ? parse_element(target) : target;
      expect_text("=");
      return make(Kind::Let, start, {target, parse_value()});
    }
    if (accept_text("PRINT")) {
      return make(Kind::Print, start, parse_list(&Parser::parse_value));
    }
    if (accept_text("CALL")) {
      const Token& name = expect(Tok::Name, "a subroutine's name");
      return make_named(Kind::Call, start, name, parse_bracketed(&Parser::parse_value));
    }
    if (const bool is_trust = accept_text("TRUST"); is_trust || accept_text("MATHEMATICAL")) {
      return make(is_trust ? Kind::Trust : Kind::Mathematical, start,
                  parse_list(is_trust ? &Parser::parse_trusted : &Parser::parse_declared));
    }
    if (accept_text("XSUB") || accept_text("PSUB")) {
      return make(Kind::Mathematical, start, parse_list(&Parser::parse_signature));
    }
    if (!accept_text("STOP")) {
      fail_expecting("LET, PRINT, CALL, STOP, TRUST, MATHEMATICAL, XSUB or PSUB");
    }
    return make(Kind::Call, start, {}, "_EXIT");
  }

  const Node* parse_trusted() {
    const Token& name = expect(Tok::Name, "a name");
    return make_named(Kind::Declared, name.span, name);
  }

  const Node* parse_declared() {
    const Token& name = expect(Tok::Name, "a name");
    return make_named(Kind::Declared, name.span, name, parse_bracketed(&Parser::parse_position));
  }

  /// `NAME(A, MATHEMATICAL B)` declares the same as `MATHEMATICAL NAME(2)`. The arguments' names
  /// are only for the reader, and may be left out.
  const Node* parse_signature() {
    if (accept_text("MATHEMATICAL")) {
      return parse_declared();
    }
    const Token& name = expect(Tok::Name, "a name");
    Nodes positions;
    if (accept_text("(")) {
      std::int64_t position = 0;
      do {
        ++position;
        if (const Span word = peek().span; accept_text("MATHEMATICAL")) {
          positions.push_back(
              make(Kind::Literal, word, {}, std::to_string(position), Value::small(position)));
        }
        accept(Tok::Name);
      } while (accept_text(","));
      expect_text(")");
    }
    const Kind kind = positions.empty() ? Kind::Listed : Kind::Declared;
    return make_named(kind, name.span, name, std::move(positions));
  }

  const Node* parse_position() {
    if (!peek().value.is_small() || peek().value.as_small() < 1) {
      fail_expecting("the position of an argument, from 1");
    }
    return parse_operand();
  }

  const Node* parse_name() {
    const Token& name = expect(Tok::Name, "a name");
    return make_named(Kind::Name, name.span, name);
  }

  const Node* parse_element(const Node* array) {
    const Node* position = parse_value();
    expect_text(")");
    return make(Kind::Element, array->span, {array, position});
  }

  const Node* parse_value() { return parse_expression(0); }

  const Node* parse_expression(int floor) {
    const auto infix_ahead = [&] { return std::ranges::find(kInfixes, peek().text, &Infix::sign); };
    const auto priority_ahead = [&] {
      return infix_ahead() != kInfixes.end() ? std::optional(infix_ahead()->priority)
                                             : std::nullopt;
    };
    const auto combine = [&](const Node* left, int right_floor) {
      const Op op = infix_ahead()->op;
      const std::string sign = next().text;
      return make(Kind::Operator, left->span, {left, parse_expression(right_floor)}, sign,
                  syntax::tag_value(op));
    };
    return nested([&] { return syntax::climb(parse_operand(), floor, priority_ahead, combine); });
  }

  const Node* parse_operand() {
    const Token& token = peek();
    if (accept(Tok::Literal)) {
      return make(Kind::Literal, token.span, {}, std::string(token.span.text()), token.value);
    }
    if (accept_text("-")) {
      return make(Kind::Operator, token.span,
                  {parse_expression(Priority::floor_below(kNegationLevel))}, "-",
                  syntax::tag_value(Op::Negate));
    }
    if (accept_text("[")) {
      return make(Kind::Array, token.span, parse_list(&Parser::parse_value, "]"));
    }
    if (accept_text("(")) {
      const Node* inner = parse_value();
      expect_text(")");
      return make(Kind::Operator, token.span, {inner}, "(", syntax::tag_value(Op::None));
    }
    if (!at(Tok::Name)) {
      fail_expecting("an expression");
    }
    const Node* operand = parse_name();
    while (accept_text("(")) {
      operand = parse_element(operand);
    }
    return operand;
  }

  Tree& tree_;
};

}  // namespace

std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            std::vector<Span>& comments) {
  syntax::Scanner scanner(source);
  std::vector<Token> tokens;
  for (scanner.start_token(false); !scanner.at_end(); scanner.start_token(false)) {
    if ((tokens.empty() || tokens.back().kind == Tok::LineEnd) && scanner.accept("*")) {
      scanner.skip_line();
      comments.push_back(scanner.span());
    } else {
      tokens.push_back(take_token(scanner, diagnostics));
    }
  }
  tokens.push_back({Tok::End, scanner.span()});
  return tokens;
}

Nodes parse_sources(std::span<const Source* const> sources, Tree& tree, Diagnostics& diagnostics) {
  Nodes all;
  for (const Source* source : sources) {
    const Nodes units =
        Parser(tokenize(*source, diagnostics, tree.comments), tree, diagnostics).parse_units();
    // A later file that holds only subroutines has an empty main program, which is dropped.
    const bool is_library = !all.empty() && statements_of(*units.front()).empty();
    all.insert(all.end(), units.begin() + (is_library ? 1 : 0), units.end());
  }
  return all;
}

}  // namespace polysetl::exalt
