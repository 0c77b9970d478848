#pragma once

#include <string>
#include <string_view>

#include "balm/printer.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl::cdc {

/// The library's name for the routine behind a primitive, such as "PLS"; or "" if it has none.
std::string_view routine_name_of(Op op);
/// The sign of the operator that has this routine, such as "+" for "PLS"; or "" if it is a word.
std::string_view sign_of_routine(std::string_view name);

/// What the SETL run-time library adds to the core's primitives: bit strings, flat maps that may
/// hold anything, reading past the end, and its own error messages.
class SrtlSemantics : public Semantics {
 public:
  SrtlSemantics(Interpreter& interpreter, Spelling spelling)
      : interpreter_(interpreter), spelling_(spelling) {}

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  [[nodiscard]] std::string spelling(Op op) const override;
  [[nodiscard]] std::string describe_type(const Value& value) const override;
  [[nodiscard]] std::string summarise(const Value& value) const override;
  void annotate(Diagnostic& report, const Fault& fault, Op op,
                std::string_view native) const override;

  [[nodiscard]] Spelling value_spelling() const { return spelling_; }
  void use_notation(Notation notation) { spelling_.notation = notation; }

 private:
  Interpreter& interpreter_;
  Spelling spelling_;
};

}  // namespace polysetl::cdc
