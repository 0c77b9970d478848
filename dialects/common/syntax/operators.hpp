#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/vm/op.hpp"

// The operators that SETL and SETL2 both have, and the primitive that each stands for. The levels
// in the table are those of the original SETL2, which puts `max`, `min` and `with` beside `*`, and
// `or` beside `and`. SETL lists the operators that it treats otherwise.
namespace polysetl::common {

/// How tightly an infix operator binds, from the loosest. A dialect need not use every level.
enum Level : std::uint8_t {
  kNotInfix,
  kImplication,
  kDisjunction,
  kConjunction,
  kComparison,
  kUserDefined,
  kDefaulting,
  kSubsets,
  kInsertion,
  kSum,
  kProduct,
  kPower,
};

struct Operator {
  std::string_view spelling;
  Level level;
  /// None for an operator that is more than one primitive, such as `and`.
  Op infix;
  Op prefix = Op::None;
};

std::span<const Operator> all_operators();
/// Null if there is none.
const Operator* find_operator(std::string_view spelling);
/// Empty if no operator stands for `op`.
std::string_view spelling_of(Op op);

}  // namespace polysetl::common
