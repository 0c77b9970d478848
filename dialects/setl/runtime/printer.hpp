#pragma once

#include "core/value/printer.hpp"
#include "core/vm/interpreter.hpp"

namespace polysetl::setl {

/// Writes values as GNU SETL does: `{1 2}`, `['a b' ab * #T]`.
class SetlPrinter final : public Printer {
 public:
  explicit SetlPrinter(Interpreter& interpreter) : interpreter_(interpreter) {}

 private:
  void print_tuple(Values components) override { print_list(components, {"[", " ", "]"}); }
  void print_set(Values members) override { print_list(members, {"{", " ", "}"}); }
  void print_quoted(std::string_view text) override;
  void print_other(const Value& value) override;
  Value arrange(const Value& set) override { return interpreter_.arrange_for_printing(set); }

  Interpreter& interpreter_;
};

/// What `str` makes of a value. A string is in quotes unless it looks like a name.
Value to_denotation(Interpreter& interpreter, const Value& value);
/// What `print` makes of a value, which is the same except that a string is always bare.
Value to_text(Interpreter& interpreter, const Value& value);

}  // namespace polysetl::setl
