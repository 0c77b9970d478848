#pragma once

#include "core/vm/interpreter.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl::setl2 {

/// What SETL2 adds to the core's primitives: classes, indices from the end, and its own way with
/// om.
class Setl2Semantics final : public Semantics {
 public:
  /// With `uses_original_wording`, errors read as the original system's do.
  Setl2Semantics(Interpreter& interpreter, bool uses_original_wording)
      : interpreter_(interpreter), uses_original_wording_(uses_original_wording) {}

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  [[nodiscard]] std::string spelling(Op op) const override;
  [[nodiscard]] std::string describe_type(const Value& value) const override;
  [[nodiscard]] std::string summarise(const Value& value) const override;
  void annotate(Diagnostic& report, const Fault& fault, Op op,
                std::string_view native) const override;

 private:
  Interpreter& interpreter_;
  bool uses_original_wording_;
};

}  // namespace polysetl::setl2
