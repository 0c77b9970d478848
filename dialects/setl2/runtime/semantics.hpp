#pragma once

#include "core/vm/interpreter.hpp"
#include "dialects/common/runtime/semantics.hpp"
#include "dialects/setl2/runtime/overloading.hpp"

namespace polysetl::setl2 {

/// What SETL2 adds to the core's primitives: classes, indices from the end, and its own way with
/// om.
class Setl2Semantics final : public common::SharedSemantics {
 public:
  /// With `uses_original_wording`, errors read as the original system's do.
  Setl2Semantics(Interpreter& interpreter, bool uses_original_wording)
      : interpreter_(interpreter), uses_original_wording_(uses_original_wording) {}

  /// Has `procedure` stand in for an operator whose operands have the wrong types.
  void add_error_extension(Hook hook, const Function& procedure) {
    error_extensions_.add(hook, procedure);
  }

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  [[nodiscard]] Value missing_character(Op op) const override;
  [[nodiscard]] std::string summarise(const Value& value) const override;
  void annotate(Diagnostic& report, const Fault& fault, Op op,
                std::string_view native) const override;

 private:
  Interpreter& interpreter_;
  bool uses_original_wording_;
  ErrorExtensions error_extensions_;
};

}  // namespace polysetl::setl2
