#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "balm/storage/word.hpp"
#include "core/vm/op.hpp"
#include "dialects/little/syntax/tree.hpp"

// What LITTLE's operators do to words. The parser, the evaluation of constants and the running
// program all read one table, so they cannot disagree.
//
// Every expression has a size in bits, which its value fits. Only `.NOT.` shows it, by inverting
// just that many bits.
namespace polysetl::little {

using cdc::kWordBits;
using cdc::kWordMask;
using cdc::Word;

/// How tightly operators hold, loosest first.
enum Level : std::uint8_t {
  kOrLevel = 1,
  kAndLevel,
  kNotLevel,
  kComparisonLevel,
  kSumLevel,
  kProductLevel,
  kPrefixLevel,
};

struct OperatorEntry {
  Operator id;
  std::string_view name;
  std::string_view short_name;
  Level level;
  /// The core's primitive that gives the same result until it leaves the range of a word, if any.
  Op primitive;
  /// A divisor must not be zero. A prefix operator is given its operand and that operand's size.
  Word (*apply)(Word left, Word right);

  [[nodiscard]] bool is_prefix() const { return level == kNotLevel || level == kPrefixLevel; }
  [[nodiscard]] unsigned result_size(unsigned left, unsigned right) const;
};

std::span<const OperatorEntry> operators();
/// `kind` is Prefix or Infix, and `name` has no dots. Yields null if there is no such operator.
const OperatorEntry* find_operator(Kind kind, std::string_view name);
/// The operator of a Prefix or Infix node.
const OperatorEntry& operator_of(const Node& node);

constexpr Word ones(unsigned count) {
  return (Word{1} << count) - 1;
}

/// Whether `.F. first, length` lies within a word.
constexpr bool is_field(Word first, Word length) {
  return first >= 1 && first + length <= kWordBits + 1;
}

std::string describe_bad_field(Word first, Word length);

struct Constant {
  Word word;
  unsigned size;
};

/// The value of an expression that has only numbers and operators, and does not divide by zero.
std::optional<Constant> constant_value(const Node& node);

}  // namespace polysetl::little
