#include "dialects/common/syntax/operators.hpp"

#include <algorithm>
#include <array>

namespace polysetl::common {
namespace {

constexpr auto kOperators = std::to_array<Operator>({
    {"=", kComparison, Op::Equal},
    {"+", kSum, Op::Add},
    {"-", kSum, Op::Subtract, Op::Negate},
    {"#", kNotInfix, Op::None, Op::Size},
    {"and", kConjunction, Op::None},
    {"or", kConjunction, Op::None},
    {"not", kNotInfix, Op::None, Op::Not},
    {"/=", kComparison, Op::NotEqual},
    {"<", kComparison, Op::Less},
    {"<=", kComparison, Op::LessEqual},
    {">", kComparison, Op::Greater},
    {">=", kComparison, Op::GreaterEqual},
    {"in", kComparison, Op::In},
    {"notin", kComparison, Op::None},
    {"subset", kComparison, Op::Subset},
    {"incs", kComparison, Op::Superset},
    {"*", kProduct, Op::Multiply},
    {"/", kProduct, Op::Divide},
    {"mod", kProduct, Op::Modulo},
    {"?", kProduct, Op::None},
    {"min", kProduct, Op::Minimum},
    {"max", kProduct, Op::Maximum},
    {"with", kProduct, Op::With},
    {"less", kProduct, Op::Without},
    {"lessf", kProduct, Op::WithoutKey},
    {"npow", kProduct, Op::SubsetsOfSize},
    {"**", kPower, Op::Power},
    {"arb", kNotInfix, Op::None, Op::Arb},
    {"domain", kNotInfix, Op::None, Op::Domain},
    {"range", kNotInfix, Op::None, Op::Range},
    {"pow", kNotInfix, Op::None, Op::Powerset},
    {"from", kNotInfix, Op::None, Op::TakeAny},
    {"fromb", kNotInfix, Op::None, Op::TakeFirst},
    {"frome", kNotInfix, Op::None, Op::TakeLast},
});

}  // namespace

std::span<const Operator> all_operators() {
  return kOperators;
}

const Operator* find_operator(std::string_view spelling) {
  const auto* found = std::ranges::find(kOperators, spelling, &Operator::spelling);
  return found != kOperators.end() ? found : nullptr;
}

std::string_view spelling_of(Op op) {
  const auto* found = std::ranges::find_if(
      kOperators, [&](const Operator& entry) { return entry.infix == op || entry.prefix == op; });
  return found != kOperators.end() && op != Op::None ? found->spelling : std::string_view();
}

}  // namespace polysetl::common
