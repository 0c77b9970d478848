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

constexpr auto kOperators = std::to_array<OperatorEntry>({
    {Operator::Or, "OR", "O", kOrLevel, Op::None, modulo_word<std::bit_or<>>},
    {Operator::ExclusiveOr, "EXOR", "EX", kOrLevel, Op::None, modulo_word<std::bit_xor<>>},
    {Operator::And, "AND", "A", kAndLevel, Op::None, modulo_word<std::bit_and<>>},
    {Operator::Equal, "EQ", "EQ", kComparisonLevel, Op::Equal, modulo_word<std::equal_to<>>},
    {Operator::NotEqual, "NE", "NE", kComparisonLevel, Op::NotEqual,
     modulo_word<std::not_equal_to<>>},
    {Operator::Less, "LT", "LT", kComparisonLevel, Op::Less, modulo_word<std::less<>>},
    {Operator::LessEqual, "LE", "LE", kComparisonLevel, Op::LessEqual,
     modulo_word<std::less_equal<>>},
    {Operator::Greater, "GT", "GT", kComparisonLevel, Op::Greater, modulo_word<std::greater<>>},
    {Operator::GreaterEqual, "GE", "GE", kComparisonLevel, Op::GreaterEqual,
     modulo_word<std::greater_equal<>>},
    {Operator::Add, "+", "+", kSumLevel, Op::Add, modulo_word<std::plus<>>},
    {Operator::Subtract, "-", "-", kSumLevel, Op::Subtract, modulo_word<std::minus<>>},
    {Operator::Multiply, "*", "*", kProductLevel, Op::Multiply, modulo_word<std::multiplies<>>},
    {Operator::Divide, "/", "/", kProductLevel, Op::Divide, modulo_word<std::divides<>>},
    {Operator::Not, "NOT", "N", kNotLevel, Op::None,
     [](Word word, Word size) { return word ^ ones(size); }},
    {Operator::Negate, "-", "-", kPrefixLevel, Op::None,
     [](Word word, Word /*size*/) { return -word & kWordMask; }},
    {Operator::CountOnes, "NB", "NB", kPrefixLevel, Op::None,
     [](Word word, Word /*size*/) -> Word { return std::popcount(word); }},
    {Operator::FirstOne, "FB", "FB", kPrefixLevel, Op::None,
     [](Word word, Word /*size*/) -> Word { return std::bit_width(word); }},
});

std::optional<Constant> constant_of_operator(const Node& node) {
  const OperatorEntry& op = operator_of(node);
  const std::optional<Constant> left = constant_value(node[0]);
  if (!left) {
    return std::nullopt;
  }
  const std::optional<Constant> right =
      op.is_prefix() ? Constant{left->size, left->size} : constant_value(Binary(node).right());
  if (!right || (op.primitive == Op::Divide && right->word == 0)) {
    return std::nullopt;
  }
  return Constant{op.apply(left->word, right->word), op.result_size(left->size, right->size)};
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

unsigned OperatorEntry::result_size(unsigned left, unsigned right) const {
  if (level == kComparisonLevel) {
    return 1;
  }
  return level < kComparisonLevel ? std::max(left, right) : kWordBits;
}

std::span<const OperatorEntry> operators() {
  return kOperators;
}

const OperatorEntry* find_operator(Kind kind, std::string_view name) {
  const auto found = std::ranges::find_if(kOperators, [&](const OperatorEntry& op) {
    return op.is_prefix() == (kind == Kind::Prefix) && (op.name == name || op.short_name == name);
  });
  return found != kOperators.end() ? &*found : nullptr;
}

const OperatorEntry& operator_of(const Node& node) {
  assert(node.kind == Kind::Prefix || node.kind == Kind::Infix);
  return *std::ranges::find(kOperators, node.tag<Operator>(), &OperatorEntry::id);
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
      case Kind::Infix:
        return constant_of_operator(node);
      case Kind::Field:
        return constant_of_field(node);
      default:
        return std::nullopt;
    }
  });
}

}  // namespace polysetl::little
