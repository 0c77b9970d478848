#pragma once

#include "core/vm/reuse.hpp"

// Programs build strings and tuples by adding to either end, again and again. So a concatenation
// extends the longer operand where it stands if that may be reused, and then costs only the length
// of the shorter. On failure the operands are left as they were.
namespace polysetl {

Value join_strings(Value& left, Value& right, Reuse reuse);
Value join_tuples(Value& left, Value& right, Reuse reuse);

}  // namespace polysetl
