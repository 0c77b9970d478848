#pragma once

#include "dialects/common/runtime/semantics.hpp"
#include "dialects/setl/runtime/runtime.hpp"

namespace polysetl::setl {

/// What SETL adds to the core's primitives: joining a string to any value, updates that start from
/// om, ordered tuples, infinities, slices that pass the end, and patterns as subscripts.
class SetlSemantics final : public common::SharedSemantics {
 public:
  explicit SetlSemantics(Runtime& runtime) : runtime_(runtime) {}

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  [[nodiscard]] Value non_finite(double result) const override;
  [[nodiscard]] Value missing_character(Op op) const override;
  [[nodiscard]] std::string spelling(Op op) const override;
  [[nodiscard]] std::string summarise(const Value& value) const override;

 private:
  Runtime& runtime_;
};

/// An infinity is a value in SETL. Throws a `Fault` for a NaN, which is not.
Value real_or_infinity(double number);

}  // namespace polysetl::setl
