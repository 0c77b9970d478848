#include "services/translate/readers/readers.hpp"

#include <cassert>

#include "core/value/number.hpp"

namespace polysetl::translating {

Term literal_of(const Value& value) {
  if (value.is_string()) {
    return string_literal(value.as_string());
  }
  if (value.is_number()) {
    return literal(value.is_real() ? shortest_real(value.as_real()) : integers::to_string(value));
  }
  assert(value.is_boolean() || value.is_undefined());
  return literal(value.is_undefined() ? "om" : value.is_true() ? "true" : "false");
}

Term printing(std::string procedure, Terms items) {
  Term call{Shape::Builtin, std::move(procedure)};
  for (Term& item : items) {
    if (!call.parts.empty()) {
      call.parts.push_back(string_literal(" "));
    }
    call.parts.push_back(term(Shape::Operation, "shown", std::move(item)));
  }
  return call;
}

Term printed_text(Terms items) {
  Term text = string_literal("");
  for (Term& item : items) {
    const bool is_first = &item == items.data();
    Term next = term(Shape::Operation, "text_of", std::move(item));
    text = is_first ? std::move(next)
                    : term(Shape::Infix, "+",
                           term(Shape::Infix, "+", std::move(text), string_literal(" ")),
                           std::move(next));
  }
  return text;
}

}  // namespace polysetl::translating
