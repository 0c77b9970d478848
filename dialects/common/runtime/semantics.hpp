#pragma once

#include "core/vm/semantics.hpp"
#include "dialects/common/syntax/operators.hpp"

namespace polysetl::common {

/// The words that the errors of SETL and SETL2 have in common.
class SharedSemantics : public Semantics {
 public:
  [[nodiscard]] std::string spelling(Op op) const override {
    const std::string_view own = spelling_of(op);
    return own.empty() ? Semantics::spelling(op) : std::string(own);
  }

  [[nodiscard]] std::string describe_type(const Value& value) const override {
    if (value.is_undefined()) {
      return "om";
    }
    return value.is_boolean() ? "a boolean" : Semantics::describe_type(value);
  }
};

}  // namespace polysetl::common
