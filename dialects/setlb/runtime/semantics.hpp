#pragma once

#include "balm/aliases.hpp"
#include "balm/semantics.hpp"

namespace polysetl::setlb {

/// The run-time library's meanings, and a deck's aliases.
class DeckSemantics final : public cdc::SrtlSemantics {
 public:
  explicit DeckSemantics(Interpreter& interpreter) : SrtlSemantics(interpreter, {}) {}

  cdc::Aliases& aliases() { return aliases_; }

  Value operate(Interpreter& interpreter, Op op, std::span<Value> operands) override;
  void annotate(Diagnostic& report, const Fault& fault, Op op,
                std::string_view native) const override;

 private:
  cdc::Aliases aliases_;
};

}  // namespace polysetl::setlb
