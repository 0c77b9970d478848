#pragma once

#include <span>

#include "core/vm/interpreter.hpp"

// A loop over `pow s` or `k npow s` makes one subset at a time, as the original does, so that a
// search which stops early never pays for the rest.
namespace polysetl::setl2 {

/// What to loop over for `pow` or `npow` of these operands.
Value subsets_to_loop_over(Machine& machine, Op op, std::span<Value> operands);

}  // namespace polysetl::setl2
