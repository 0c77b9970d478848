#pragma once

#include <optional>

#include "core/vm/op.hpp"
#include "dialects/setl/runtime/patterns.hpp"

// The elements and slices of strings and tuples that the core leaves to the dialect: those that
// reach past the end, and those that a pattern selects. `part` is `Element` or `Slice`.
namespace polysetl::setl {

/// Yields nothing if SETL has no such part either.
std::optional<Value> get_subscripted(Patterns& patterns, Op part, const Value& whole, Values keys);
/// Yields false likewise.
bool put_subscripted(Patterns& patterns, Op part, Value& whole, Values keys, const Value& value);

}  // namespace polysetl::setl
