#pragma once

#include <map>
#include <optional>

#include "core/vm/interpreter.hpp"
#include "dialects/common/runtime/semantics.hpp"
#include "dialects/setl2/runtime/class_shape.hpp"

namespace polysetl::setl2 {

/// Applies a primitive to objects, through the methods of their classes. Yields nothing if no
/// operand is an object that could have a method for it, and throws a `Fault` if it lacks one.
std::optional<Value> apply_overloaded(Interpreter& interpreter, Op op, std::span<Value> operands);

/// What SETL2 adds to the core's primitives: classes, indices from the end, and its own way with
/// om.
class Setl2Semantics final : public common::SharedSemantics {
 public:
  /// With `uses_original_wording`, errors read as the original system's do.
  Setl2Semantics(Interpreter& interpreter, bool uses_original_wording)
      : interpreter_(interpreter), uses_original_wording_(uses_original_wording) {}

  /// Takes an operator that a package named `error_extension…` defines. It stands in for a
  /// primitive whose operands have the wrong types, and is given those operands as its arguments.
  void add_error_extension(Hook hook, const Function& procedure) {
    error_extensions_[{hook.op, hook.is_variant}] = &procedure;
  }

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  [[nodiscard]] Value missing_character(Op op) const override;
  [[nodiscard]] std::string summarise(const Value& value) const override;
  void annotate(Diagnostic& report, const Fault& fault, Op op,
                std::string_view native) const override;

 private:
  /// Yields nothing if no procedure stands in for `op`.
  [[nodiscard]] std::optional<Value> apply_error_extension(Op op, Values operands) const;

  Interpreter& interpreter_;
  bool uses_original_wording_;
  std::map<std::pair<Op, bool>, const Function*> error_extensions_;
};

}  // namespace polysetl::setl2
