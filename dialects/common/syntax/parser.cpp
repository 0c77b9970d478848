#include "dialects/common/syntax/parser.hpp"

#include "core/source/text.hpp"

namespace polysetl::common {

/// A construct can begin in one file and end in another that it includes.
Span Parser::extent_from(Span start) const {
  return previous().span.source == start.source ? since(start) : start;
}

const Node* Parser::make(Kind kind, Span start, Span focus, Nodes children, std::string text) {
  const Span whole = extent_from(start);
  return add(
      {kind, whole, focus.source != nullptr ? focus : whole, std::move(children), std::move(text)});
}

const Node* Parser::make(Kind kind, Span start, Nodes children, std::string text) {
  return make(kind, start, Span(), std::move(children), std::move(text));
}

const Node* Parser::make_operation(Kind kind, Span start, Span focus, Nodes operands,
                                   const Token& symbol) {
  return add({kind, extent_from(start), focus, std::move(operands), symbol.text, symbol.value});
}

bool Parser::at_operator(OperatorKind kind, std::size_t ahead) const {
  return at(Tok::Operator, ahead) && operator_of(peek(ahead)) == kind;
}

const Token& Parser::expect_name(std::string_view wanted) {
  if (!at(Tok::Name) && !peek().text.empty() && is_letter(peek().text[0]) &&
      (!at_new_line() || at(Tok::Assign, 1))) {
    fail(peek().span,
         fmt::format("'{}' is a reserved word, and cannot be {}", peek().text, wanted));
  }
  return expect(Tok::Name, wanted);
}

void Parser::expect_closer(Tok closer, std::string_view spelling, const Token& opener) {
  if (!accept(closer)) {
    fail_expecting(fmt::format("'{}'", spelling),
                   {{fmt::format("to match this '{}'", opener.span.text()), opener.span}});
  }
}

}  // namespace polysetl::common
