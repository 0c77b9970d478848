#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "core/value/heap.hpp"
#include "core/value/value.hpp"

// A procedure value is a pointer to code, and the cells of the variables that the code captures.
// The values know nothing else about code, so that they need not depend on the machine, which
// derives its kinds of code from `Code`.
namespace polysetl {

/// What a procedure runs: a compiled `Function` or a `Native`.
struct Code {
  std::string name;
  bool is_native = false;
};

/// A procedure as a value.
class Procedure : public Object, public HeapAllocated {
 public:
  /// `environment` is the cells of the variables that `code` captures, if there are any.
  static Value make(const Code& code, Value environment = {}) {
    return Value::adopt(new Procedure(code, std::move(environment), false));
  }

  /// A method with a receiver of its own, kept in the single cell of `receiver_cell`.
  static Value bind(const Code& method, Value receiver_cell) {
    return Value::adopt(new Procedure(method, std::move(receiver_cell), true));
  }

  [[nodiscard]] const Code& code() const { return *code_; }
  [[nodiscard]] const Value& environment() const { return environment_; }
  [[nodiscard]] bool is_bound_method() const { return is_bound_method_; }
  /// Two procedures are equal when they run the same code on the same variables.
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> identity() const {
    return {reinterpret_cast<std::uint64_t>(code_), environment_.bits()};
  }
  std::span<Value> children() { return {&environment_, 1}; }

 private:
  friend struct Layout;

  Procedure(const Code& code, Value environment, bool is_bound_method)
      : Object(Type::Procedure),
        is_bound_method_(is_bound_method),
        code_(&code),
        environment_(std::move(environment)) {}

  bool is_bound_method_;
  const Code* code_;
  Value environment_;
};

}  // namespace polysetl
