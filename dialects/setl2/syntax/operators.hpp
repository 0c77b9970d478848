#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/vm/op.hpp"

namespace polysetl::setl2 {

/// From loosest to tightest. These are the original system's levels, which put `max`, `min` and
/// `with` beside `*`, and `not` below the comparisons, where the report does not.
enum Level : std::uint8_t { kNotInfix, kLogical, kComparison, kSum, kProduct, kPower };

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

}  // namespace polysetl::setl2
