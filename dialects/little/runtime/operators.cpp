#include "dialects/little/runtime/operators.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <functional>

namespace polysetl::little {
namespace {

template <class Operation>
Word modulo_word(Word left, Word right) {
  return static_cast<Word>(Operation()(left, right)) & kWordMask;
}

constexpr auto kInfixOperators = std::to_array<InfixOperator>({
    {Infix::Or, "OR", "O", kOrLevel, Op::None, modulo_word<std::bit_or<>>},
    {Infix::ExclusiveOr, "EXOR", "EX", kOrLevel, Op::None, modulo_word<std::bit_xor<>>},
    {Infix::And, "AND", "A", kAndLevel, Op::None, modulo_word<std::bit_and<>>},
    {Infix::Equal, "EQ", "EQ", kComparisonLevel, Op::Equal, modulo_word<std::equal_to<>>},
    {Infix::NotEqual, "NE", "NE", kComparisonLevel, Op::NotEqual, modulo_word<std::not_equal_to<>>},
    {Infix::Less, "LT", "LT", kComparisonLevel, Op::Less, modulo_word<std::less<>>},
    {Infix::LessEqual, "LE", "LE", kComparisonLevel, Op::LessEqual, modulo_word<std::less_equal<>>},
    {Infix::Greater, "GT", "GT", kComparisonLevel, Op::Greater, modulo_word<std::greater<>>},
    {Infix::GreaterEqual, "GE", "GE", kComparisonLevel, Op::GreaterEqual,
     modulo_word<std::greater_equal<>>},
    {Infix::Add, "+", "+", kSumLevel, Op::Add, modulo_word<std::plus<>>},
    {Infix::Subtract, "-", "-", kSumLevel, Op::Subtract, modulo_word<std::minus<>>},
    {Infix::Multiply, "*", "*", kProductLevel, Op::Multiply, modulo_word<std::multiplies<>>},
    {Infix::Divide, "/", "/", kProductLevel, Op::Divide, modulo_word<std::divides<>>},
});

constexpr auto kPrefixOperators = std::to_array<PrefixOperator>({
    {Prefix::Not, "NOT", "N", kNotLevel,
     [](Word word, unsigned size) { return word ^ ones(size); }},
    {Prefix::Negate, "-", "-", kPrefixLevel,
     [](Word word, unsigned /*size*/) { return -word & kWordMask; }},
    {Prefix::CountOnes, "NB", "NB", kPrefixLevel,
     [](Word word, unsigned /*size*/) -> Word { return std::popcount(word); }},
    {Prefix::FirstOne, "FB", "FB", kPrefixLevel,
     [](Word word, unsigned /*size*/) -> Word { return std::bit_width(word); }},
});

template <class Operator>
const Operator* find_named(std::span<const Operator> table, std::string_view name) {
  const auto found = std::ranges::find_if(
      table, [&](const Operator& entry) { return entry.name == name || entry.short_name == name; });
  return found != table.end() ? &*found : nullptr;
}

std::optional<Constant> constant_of_infix(const Node& node) {
  const InfixOperator& op = infix_of(node);
  const std::optional<Constant> left = constant_value(Binary(node).left());
  const std::optional<Constant> right = left ? constant_value(Binary(node).right()) : std::nullopt;
  if (!left || !right || (op.primitive == Op::Divide && right->word == 0)) {
    return std::nullopt;
  }
  return Constant{op.apply(left->word, right->word), op.result_size(left->size, right->size)};
}

std::optional<Constant> constant_of_prefix(const Node& node) {
  const PrefixOperator& op = prefix_of(node);
  const std::optional<Constant> operand = constant_value(Unary(node).operand());
  if (!operand) {
    return std::nullopt;
  }
  return Constant{op.apply(operand->word, operand->size), op.result_size(operand->size)};
}

std::optional<Constant> constant_of_field(const Node& node) {
  const Field field(node);
  const std::optional<Constant> word = constant_value(field.word());
  const std::optional<Constant> first = word ? constant_value(field.first()) : std::nullopt;
  const std::optional<Constant> length = first ? constant_value(field.length()) : std::nullopt;
  if (!word || !first || !length || !is_field(first->word, length->word)) {
    return std::nullopt;
  }
  const auto size = static_cast<unsigned>(length->word);
  return Constant{word->word >> (first->word - 1) & ones(size), size};
}

}  // namespace

unsigned InfixOperator::result_size(unsigned left, unsigned right) const {
  if (level == kComparisonLevel) {
    return 1;
  }
  return level < kComparisonLevel ? std::max(left, right) : kWordBits;
}

unsigned PrefixOperator::result_size(unsigned operand) const {
  return level == kNotLevel ? operand : kWordBits;
}

std::span<const InfixOperator> infix_operators() {
  return kInfixOperators;
}

std::span<const PrefixOperator> prefix_operators() {
  return kPrefixOperators;
}

const InfixOperator* find_infix(std::string_view name) {
  return find_named(infix_operators(), name);
}

const PrefixOperator* find_prefix(std::string_view name) {
  return find_named(prefix_operators(), name);
}

const InfixOperator& infix_of(const Node& node) {
  assert(node.kind == Kind::Infix);
  return *std::ranges::find(kInfixOperators, node.tag<Infix>(), &InfixOperator::id);
}

const PrefixOperator& prefix_of(const Node& node) {
  assert(node.kind == Kind::Prefix);
  return *std::ranges::find(kPrefixOperators, node.tag<Prefix>(), &PrefixOperator::id);
}

std::string describe_bad_field(Word first, Word length) {
  return fmt::format("the field .F.{},{} is not within a word, whose bits are 1 to {}", first,
                     length, kWordBits);
}

std::optional<Constant> constant_value(const Node& node) {
  return with_stack_room([&]() -> std::optional<Constant> {
    switch (node.kind) {
      case Kind::Number:
        return Constant{static_cast<Word>(node.value.as_small()), kWordBits};
      case Kind::Group:
        return constant_value(Unary(node).operand());
      case Kind::Prefix:
        return constant_of_prefix(node);
      case Kind::Infix:
        return constant_of_infix(node);
      case Kind::Field:
        return constant_of_field(node);
      default:
        return std::nullopt;
    }
  });
}

}  // namespace polysetl::little
