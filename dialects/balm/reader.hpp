#pragma once

#include <optional>

#include "dialects/balm/forms.hpp"
#include "dialects/balm/language.hpp"
#include "dialects/balm/lexer.hpp"

namespace polysetl::balm {

/// Reads one command into a list, by operator precedence.
class Reader : private TokenStream {
 public:
  Reader(std::vector<Token> tokens, const Language& language, Interpreter& interpreter,
         Places& places, Diagnostics& diagnostics)
      : TokenStream(std::move(tokens), diagnostics),
        language_(language),
        interpreter_(interpreter),
        places_(places) {}

  /// Yields nothing after an error. At a prompt, the last command needs no `;`.
  std::optional<Value> read_command(bool is_interactive);
  using TokenStream::ran_out;

 private:
  Value read_expression(int floor);
  Value read_operand();
  Value read_postfix(Value left, Span start);
  Value read_bracket(const Token& word, const Value& name);
  Value read_quoted();
  std::vector<Value> read_items();
  Value joined(std::vector<Value> items, Span start);
  Value form(Value head, Values operands, Span start);
  Value form(std::string_view head, Values operands, Span start);
  template <class Table>
  const typename Table::value_type* find_ahead(const Table& table) const;

  bool accept_sign(std::string_view sign) { return is_sign(peek(), sign) && accept(Tok::Sign); }
  [[nodiscard]] bool at_end_word() const { return at(Tok::Word) && peek().text == "END"; }

  const Language& language_;
  Interpreter& interpreter_;
  Places& places_;
};

}  // namespace polysetl::balm
