#include "dialects/exalt/parser.hpp"

#include "core/syntax/precedence.hpp"

namespace polysetl::exalt {
namespace {

using syntax::Priority;

constexpr int kSignLevel = 3;
constexpr int kPowerLevel = 4;

class Parser : private syntax::TokenStream<Tok> {
 public:
  Parser(std::vector<Token> tokens, Tree& tree, Diagnostics& diagnostics)
      : TokenStream(std::move(tokens), diagnostics), tree_(tree) {}

  Nodes parse_units() {
    Nodes units = {parse_unit(peek().span, "", {})};
    while (!at(Tok::End)) {
      parse_line([&] {
        const Span start = peek().span;
        expect_text("SUBROUTINE");
        const std::string name = expect(Tok::Name, "a name").text;
        Nodes parameters = accept_text("(") ? parse_list(&Parser::parse_name, ")") : Nodes();
        units.push_back(parse_unit(start, name, std::move(parameters)));
      });
    }
    return units;
  }

 private:
  bool accept_text(std::string_view text) { return peek().text == text && accept(peek().kind); }

  void expect_text(std::string_view text) {
    if (!accept_text(text)) {
      fail_expecting(fmt::format("'{}'", text));
    }
  }

  [[nodiscard]] bool at_line_end() const { return at(Tok::LineEnd) || at(Tok::End); }

  const Node* make(Kind kind, Span start, Nodes children, std::string text = {}, Value value = {}) {
    return tree_.add(
        {kind, since(start), start, std::move(children), std::move(text), std::move(value)});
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
          [&] {
            while (!at_line_end()) {
              next();
            }
          });
    }
    next();
  }

  /// Items with commas between them, up to `close` if there is one.
  Nodes parse_list(const Node* (Parser::*parse_item)(), std::string_view close = {}) {
    Nodes items;
    if (close.empty() ? !at_line_end() : peek().text != close) {
      do {
        items.push_back((this->*parse_item)());
      } while (accept_text(","));
    }
    if (!close.empty()) {
      expect_text(close);
    }
    return items;
  }

  const Node* parse_unit(Span start, const std::string& name, Nodes parameters) {
    Nodes parts = {make(Kind::Parameters, start, std::move(parameters))};
    while (!at(Tok::End) && peek().text != "END" && peek().text != "SUBROUTINE") {
      parse_line([&] { parts.push_back(parse_statement()); });
    }
    if (!accept_text("END") && !name.empty()) {
      report(start, fmt::format("the subroutine {} has no END", name));
    }
    return make(Kind::Unit, start, std::move(parts), name);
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
      const std::string name = expect(Tok::Name, "a subroutine's name").text;
      return make(Kind::Call, start,
                  accept_text("(") ? parse_list(&Parser::parse_value, ")") : Nodes(), name);
    }
    if (const bool is_trust = accept_text("TRUST"); is_trust || accept_text("MATHEMATICAL")) {
      return make(is_trust ? Kind::Trust : Kind::Mathematical, start,
                  parse_list(is_trust ? &Parser::parse_name : &Parser::parse_declared));
    }
    if (accept_text("XSUB") || accept_text("PSUB")) {
      Nodes declared = parse_list(&Parser::parse_signature);
      std::erase(declared, nullptr);
      return make(Kind::Mathematical, start, std::move(declared));
    }
    if (!accept_text("STOP")) {
      fail_expecting("LET, PRINT, CALL, STOP, TRUST, MATHEMATICAL, XSUB or PSUB");
    }
    return make(Kind::Call, start, {}, "_EXIT");
  }

  const Node* parse_declared() {
    const Node* name = parse_name();
    return make(Kind::Declared, name->span,
                accept_text("(") ? parse_list(&Parser::parse_position, ")") : Nodes(), name->text);
  }

  /// `NAME(A, MATHEMATICAL B)` declares the same as `MATHEMATICAL NAME(2)`. The arguments' names
  /// are only for the reader, and may be left out. Yields null if no position is MATHEMATICAL.
  const Node* parse_signature() {
    if (accept_text("MATHEMATICAL")) {
      return parse_declared();
    }
    const Node* name = parse_name();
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
    return positions.empty() ? nullptr
                             : make(Kind::Declared, name->span, std::move(positions), name->text);
  }

  const Node* parse_position() {
    if (!peek().value.is_small() || peek().value.as_small() < 1) {
      fail_expecting("the position of an argument, from 1");
    }
    return parse_operand();
  }

  const Node* parse_name() {
    const Token& name = expect(Tok::Name, "a name");
    return make(Kind::Name, name.span, {}, name.text);
  }

  const Node* parse_element(const Node* array) {
    const Node* position = parse_value();
    expect_text(")");
    return make(Kind::Element, array->span, {array, position});
  }

  const Node* parse_value() { return parse_expression(0); }

  const Node* parse_expression(int floor) {
    const auto priority_ahead = [&]() -> std::optional<Priority> {
      if (at(Tok::Sign) && peek().text == "^") {
        return Priority::right_grouping(kPowerLevel);
      }
      const std::size_t index =
          at(Tok::Sign) ? std::string_view("+-*/").find(peek().text) : std::string_view::npos;
      return index != std::string_view::npos
                 ? std::optional(Priority::left_grouping(index < 2 ? 1 : 2))
                 : std::nullopt;
    };
    const auto combine = [&](const Node* left, int right_floor) {
      const std::string sign = next().text;
      return make(Kind::Operator, left->span, {left, parse_expression(right_floor)}, sign);
    };
    return nested([&] { return syntax::climb(parse_operand(), floor, priority_ahead, combine); });
  }

  const Node* parse_operand() {
    const Token& token = peek();
    if (accept(Tok::Literal)) {
      return make(Kind::Literal, token.span, {}, std::string(token.span.text()), token.value);
    }
    if (accept_text("-")) {
      return make(Kind::Operator, token.span, {parse_expression(Priority::floor_below(kSignLevel))},
                  "-");
    }
    if (accept_text("[")) {
      return make(Kind::Array, token.span, parse_list(&Parser::parse_value, "]"));
    }
    if (accept_text("(")) {
      const Node* inner = parse_value();
      expect_text(")");
      return make(Kind::Operator, token.span, {inner}, "(");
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

Nodes parse(const Source& source, Tree& tree, Diagnostics& diagnostics) {
  std::vector<Span> comments;
  return Parser(tokenize(source, diagnostics, comments), tree, diagnostics).parse_units();
}

}  // namespace polysetl::exalt
