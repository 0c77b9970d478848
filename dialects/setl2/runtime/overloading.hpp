#pragma once

#include <optional>
#include <span>

#include "core/vm/interpreter.hpp"

namespace polysetl::setl2 {

/// Applies a primitive to objects, through the methods of their classes. Yields nothing if no
/// operand is an object that could have a method for it, and throws a `Fault` if it lacks one.
std::optional<Value> apply_overloaded(Interpreter& interpreter, Op op, std::span<Value> operands);

}  // namespace polysetl::setl2
