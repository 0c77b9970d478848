#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/vm/op.hpp"
#include "dialects/setlb/syntax/token.hpp"
#include "dialects/setlb/syntax/tree.hpp"

// What words mean: the built-in ones, and those that a deck claims for itself.
namespace polysetl::setlb {

/// How tightly operators hold, loosest first.
enum Level : std::uint8_t {
  kOrLevel = 1,
  kAndLevel,
  kNotLevel,
  kComparisonLevel,
  kIsLevel,
  kWithLevel,
  kSumLevel,
  kProductLevel,
  kPowerLevel,
  kPrefixLevel,
};

struct OperatorEntry {
  Operator id;
  std::string_view spelling;
  Level level;
  /// If the core has none for it, the operator is a native that is named by its word.
  Op primitive = Op::None;
  std::string_view other_spelling = {};

  [[nodiscard]] std::size_t operand_count() const {
    return level == kNotLevel || level == kPrefixLevel ? 1 : 2;
  }
  /// The node that applies it. `focus` is where it is written.
  [[nodiscard]] Node applied(Span span, Span focus, Nodes operands) const {
    const Kind kind = operands.size() == 1 ? Kind::Prefix : Kind::Infix;
    return {kind, span, focus, std::move(operands), std::string(spelling), syntax::tag_value(id)};
  }
};

/// The operator of a Prefix or Infix node.
const OperatorEntry& operator_of(const Node& node);
/// Both yield null if the token is no such operator.
const OperatorEntry* built_in_infix(const Token& token);
const OperatorEntry* built_in_prefix(const Token& token);
/// The operator that the routine `name` applies to so many arguments, as `PLS` does `+`; or null.
const OperatorEntry* operator_of_routine(std::string_view name, std::size_t arguments);
/// Whether `name` is such a routine, or else `OF`.
bool is_operator_routine(std::string_view name);
/// These operators give and find the kinds by which an alias is chosen, so they can have no alias.
inline bool is_about_kinds(Operator op) {
  return op == Operator::As || op == Operator::Type || op == Operator::KindOf;
}
/// The names under which the operators that take so many operands look for an alias.
std::vector<std::string> aliasable_operators(std::size_t operands);
std::optional<Value> constant_named(std::string_view word);

/// Every built-in word.
const std::vector<std::string>& keywords();
/// The same, with a dot on each operator and constant, and on the statements that usually have one.
std::vector<std::string> spelt_keywords();
bool is_keyword(std::string_view word);

using Names = std::set<std::string, std::less<>>;

/// A dot is optional unless the deck uses the word for something else, so its own words are
/// gathered before it is parsed.
struct Vocabulary {
  void learn(const Tokens& tokens);

  Names variables;
  Names infix_operators;
  Names prefix_operators;
};

}  // namespace polysetl::setlb
