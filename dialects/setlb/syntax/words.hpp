#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "dialects/setlb/syntax/token.hpp"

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

struct Operator {
  std::string_view spelling;
  Level level;
  /// The spelling that it is short for, if any.
  std::string_view full = {};

  [[nodiscard]] std::string name() const { return std::string(full.empty() ? spelling : full); }
};

/// Both yield null if the token is no such operator.
const Operator* built_in_infix(const Token& token);
const Operator* built_in_prefix(const Token& token);
/// The operator that the routine `name` applies to so many arguments, as `PLS` does `+`; or null.
const Operator* operator_of_routine(std::string_view name, std::size_t arguments);
/// Whether `name` is such a routine, or else `OF`.
bool is_operator_routine(std::string_view name);
/// An alias works by means of these, so they can have none themselves.
inline bool is_about_kinds(std::string_view op) {
  return op == "AS" || op == "TYPE" || op == "ISKIND";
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
