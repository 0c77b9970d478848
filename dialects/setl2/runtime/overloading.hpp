#pragma once

#include <map>
#include <optional>
#include <span>

#include "core/vm/interpreter.hpp"
#include "dialects/setl2/runtime/class_shape.hpp"

namespace polysetl::setl2 {

/// Applies a primitive to objects, through the methods of their classes. Yields nothing if no
/// operand is an object that could have a method for it, and throws a `Fault` if it lacks one.
std::optional<Value> apply_overloaded(Interpreter& interpreter, Op op, std::span<Value> operands);

/// The operators that packages named `error_extension…` define. Each stands in for a primitive
/// whose operands have the wrong types, and is given those operands as its arguments.
class ErrorExtensions {
 public:
  void add(Hook hook, const Function& procedure);
  /// Yields nothing if no procedure stands in for `op`.
  std::optional<Value> apply(Interpreter& interpreter, Op op, Values operands) const;

 private:
  std::map<std::pair<Op, bool>, const Function*> procedures_;
};

}  // namespace polysetl::setl2
