#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/value/value.hpp"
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

/// Which operator a token or a node stands for. The lexer settles it, so that no later stage needs
/// to compare spellings.
enum class OperatorKind : std::uint8_t {
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
  NotIn,
  Subset,
  Incs,
  Plus,
  Minus,
  Times,
  Slash,
  Mod,
  Power,
  Default,
  Min,
  Max,
  With,
  Without,
  Lessf,
  Npow,
  And,
  Or,
  Not,
  Size,
  Arb,
  Domain,
  Range,
  Pow,
  From,
  Fromb,
  Frome,
  // Only SETL has the rest.
  Impl,
  Div,
  Rem,
  /// One that the program or the library defines, and that is therefore known by its name.
  Named,
};

struct Operator {
  OperatorKind kind;
  std::string_view spelling;
  Level level;
  /// None for an operator that is more than one primitive, such as `and`.
  Op infix;
  Op prefix = Op::None;
};

std::span<const Operator> all_operators();
/// Requires an operator that both dialects have.
const Operator& shared_operator(OperatorKind kind);
/// Empty if no operator stands for `op`.
std::string_view spelling_of(Op op);

/// An operator's token, and the node that applies it, hold its kind as their `tag_value`.
template <class TokenOrNode>
OperatorKind operator_of(const TokenOrNode& symbol) {
  assert(symbol.value.is_small() && "this is no operator");
  return static_cast<OperatorKind>(symbol.value.as_small());
}

}  // namespace polysetl::common
