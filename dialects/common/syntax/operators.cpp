#include "dialects/common/syntax/operators.hpp"

#include <algorithm>
#include <array>

namespace polysetl::common {
namespace {

/// In the order of their kinds.
constexpr auto kOperators = std::to_array<Operator>({
    {OperatorKind::Equal, "=", kComparison, Op::Equal},
    {OperatorKind::NotEqual, "/=", kComparison, Op::NotEqual},
    {OperatorKind::Less, "<", kComparison, Op::Less},
    {OperatorKind::LessEqual, "<=", kComparison, Op::LessEqual},
    {OperatorKind::Greater, ">", kComparison, Op::Greater},
    {OperatorKind::GreaterEqual, ">=", kComparison, Op::GreaterEqual},
    {OperatorKind::In, "in", kComparison, Op::In},
    {OperatorKind::NotIn, "notin", kComparison, Op::None},
    {OperatorKind::Subset, "subset", kComparison, Op::Subset},
    {OperatorKind::Incs, "incs", kComparison, Op::Superset},
    {OperatorKind::Plus, "+", kSum, Op::Add},
    {OperatorKind::Minus, "-", kSum, Op::Subtract, Op::Negate},
    {OperatorKind::Times, "*", kProduct, Op::Multiply},
    {OperatorKind::Slash, "/", kProduct, Op::Divide},
    {OperatorKind::Mod, "mod", kProduct, Op::Modulo},
    {OperatorKind::Power, "**", kPower, Op::Power},
    {OperatorKind::Default, "?", kProduct, Op::None},
    {OperatorKind::Min, "min", kProduct, Op::Minimum},
    {OperatorKind::Max, "max", kProduct, Op::Maximum},
    {OperatorKind::With, "with", kProduct, Op::With},
    {OperatorKind::Without, "less", kProduct, Op::Without},
    {OperatorKind::Lessf, "lessf", kProduct, Op::WithoutKey},
    {OperatorKind::Npow, "npow", kProduct, Op::SubsetsOfSize},
    {OperatorKind::And, "and", kConjunction, Op::None},
    {OperatorKind::Or, "or", kConjunction, Op::None},
    {OperatorKind::Not, "not", kNotInfix, Op::None, Op::Not},
    {OperatorKind::Size, "#", kNotInfix, Op::None, Op::Size},
    {OperatorKind::Arb, "arb", kNotInfix, Op::None, Op::Arb},
    {OperatorKind::Domain, "domain", kNotInfix, Op::None, Op::Domain},
    {OperatorKind::Range, "range", kNotInfix, Op::None, Op::Range},
    {OperatorKind::Pow, "pow", kNotInfix, Op::None, Op::Powerset},
    {OperatorKind::From, "from", kNotInfix, Op::None, Op::TakeAny},
    {OperatorKind::Fromb, "fromb", kNotInfix, Op::None, Op::TakeFirst},
    {OperatorKind::Frome, "frome", kNotInfix, Op::None, Op::TakeLast},
});

}  // namespace

std::span<const Operator> all_operators() {
  return kOperators;
}

const Operator& shared_operator(OperatorKind kind) {
  const auto index = static_cast<std::size_t>(kind);
  assert(index < kOperators.size() && kOperators[index].kind == kind);
  return kOperators[index];
}

std::string_view spelling_of(Op op) {
  const auto found = std::ranges::find_if(
      kOperators, [&](const Operator& entry) { return entry.infix == op || entry.prefix == op; });
  return found != kOperators.end() && op != Op::None ? found->spelling : std::string_view();
}

}  // namespace polysetl::common
