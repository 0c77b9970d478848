#pragma once

#include <string>

#include "core/value/printer.hpp"
#include "core/vm/interpreter.hpp"

namespace polysetl::setl2 {

class Setl2Printer final : public Printer {
 public:
  explicit Setl2Printer(Interpreter& interpreter) : interpreter_(interpreter) {}

 private:
  void print_other(const Value& value) override;
  Value arrange(const Value& set) override { return interpreter_.arrange_for_printing(set); }
  void print_object(const Value& object);

  Interpreter& interpreter_;
};

/// What `print` and `str` make of a value.
std::string to_text(Interpreter& interpreter, const Value& value);

}  // namespace polysetl::setl2
