#include "dialects/setlb/syntax/words.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "balm/bit_strings.hpp"
#include "balm/semantics.hpp"
#include "balm/types.hpp"
#include "core/source/text.hpp"
#include "core/value/set.hpp"
#include "core/value/tuple.hpp"

namespace polysetl::setlb {
namespace {

constexpr auto kOperators = std::to_array<OperatorEntry>({
    {Operator::Or, "OR", kOrLevel, Op::None, "O"},
    {Operator::Implies, "IMP", kOrLevel},
    {Operator::And, "AND", kAndLevel, Op::None, "A"},
    {Operator::Equal, "EQ", kComparisonLevel, Op::Equal},
    {Operator::NotEqual, "NE", kComparisonLevel, Op::NotEqual},
    {Operator::Less, "LT", kComparisonLevel, Op::Less},
    {Operator::LessEqual, "LE", kComparisonLevel, Op::LessEqual},
    {Operator::Greater, "GT", kComparisonLevel, Op::Greater},
    {Operator::GreaterEqual, "GE", kComparisonLevel, Op::GreaterEqual},
    {Operator::In, "IN", kComparisonLevel, Op::In},
    {Operator::Includes, "INCS", kComparisonLevel, Op::Superset},
    {Operator::Is, "IS", kIsLevel},
    {Operator::With, "WITH", kWithLevel, Op::With},
    {Operator::Without, "LESS", kWithLevel, Op::Without},
    {Operator::WithoutKey, "LESF", kWithLevel, Op::WithoutKey},
    {Operator::As, "AS", kWithLevel},
    {Operator::Add, "+", kSumLevel, Op::Add},
    {Operator::Subtract, "-", kSumLevel, Op::Subtract},
    {Operator::Maximum, "MAX", kSumLevel},
    {Operator::Minimum, "MIN", kSumLevel},
    {Operator::Multiply, "*", kProductLevel, Op::Multiply},
    {Operator::Divide, "/", kProductLevel, Op::Divide},
    {Operator::Remainder, "//", kProductLevel, Op::Remainder},
    {Operator::Power, "**", kPowerLevel, Op::Power, "EXP"},
    {Operator::Not, "NOT", kNotLevel, Op::Not, "N"},
    {Operator::Negate, "-", kPrefixLevel, Op::Negate},
    {Operator::Size, "NELT", kPrefixLevel, Op::Size},
    {Operator::Arb, "ARB", kPrefixLevel, Op::Arb},
    {Operator::Head, "HD", kPrefixLevel},
    {Operator::Tail, "TL", kPrefixLevel},
    {Operator::Type, "TYPE", kPrefixLevel},
    {Operator::IsAtom, "ATOM", kPrefixLevel},
    {Operator::IsPair, "PAIR", kPrefixLevel},
    {Operator::Absolute, "ABS", kPrefixLevel},
    {Operator::Decimal, "DEC", kPrefixLevel},
    {Operator::Octal, "OCT", kPrefixLevel},
    {Operator::Ceiling, "TOP", kPrefixLevel},
    {Operator::Floor, "BOT", kPrefixLevel},
    {Operator::Random, "RANDOM", kPrefixLevel},
    {Operator::KindOf, "ISKIND", kPrefixLevel},
    {Operator::Powerset, "POW", kPrefixLevel, Op::Powerset},
});

struct Constant {
  std::string_view word;
  Value (*make)();
};

template <std::int64_t code>
Value designator() {
  return Value::small(code);
}

template <bool truth>
Value truth_value() {
  return Value::boolean(truth);
}

constexpr auto kConstants = std::to_array<Constant>({
    {"OM", [] { return Value(); }},
    {"T", truth_value<true>},
    {"TRUE", truth_value<true>},
    {"F", truth_value<false>},
    {"FALSE", truth_value<false>},
    {"NL", [] { return Set::make(); }},
    {"NULT", [] { return tuples::make({}); }},
    {"NULC", [] { return Value::string(""); }},
    {"NULB", [] { return cdc::make_bits(Value::string("")); }},
    {"INT", designator<cdc::kInteger>},
    {"INTEGER", designator<cdc::kInteger>},
    {"REAL", designator<cdc::kReal>},
    {"BITS", designator<cdc::kBits>},
    {"BSTRING", designator<cdc::kBits>},
    {"CHAR", designator<cdc::kCharacters>},
    {"STR", designator<cdc::kCharacters>},
    {"CSTRING", designator<cdc::kCharacters>},
    {"BLANK", designator<cdc::kBlank>},
    {"LAB", designator<cdc::kLabel>},
    {"CODE", designator<cdc::kSubroutine>},
    {"TUPL", designator<cdc::kTuple>},
    {"TUPLE", designator<cdc::kTuple>},
    {"SET", designator<cdc::kSet>},
    {"SETLKIND", designator<cdc::kSetlKind>},
});

constexpr auto kDottedWords = std::to_array<std::string_view>(
    {"CASE", "FROM", "MODULE", "NEWAT", "OF", "OUT", "PRINT", "READ"});

constexpr auto kPlainWords = std::to_array<std::string_view>(
    {"COMPUTE", "CONTINUE", "DECLARE", "DEFINE", "DEFINEF", "DO", "DOING", "ELSE",
     "END",     "EXISTS",   "EXIT",    "FINISH", "FORALL",  "GO", "GOTO",  "IF",
     "LOCAL",   "NOOP",     "QUIT",    "RETURN", "THEN",    "TO", "WHILE"});

const OperatorEntry* find_operator(const Token& token, std::size_t operands) {
  const auto found = std::ranges::find_if(kOperators, [&](const OperatorEntry& entry) {
    return entry.operand_count() == operands &&
           (token.text == entry.spelling ||
            (!token.text.empty() && token.text == entry.other_spelling));
  });
  const bool lacks_needed_dot = token.kind == Tok::Name && token.text.size() == 1;
  return found == kOperators.end() || lacks_needed_dot ? nullptr : &*found;
}

}  // namespace

const OperatorEntry& operator_of(const Node& node) {
  assert(is_operator(node));
  return *std::ranges::find(kOperators, node.tag<Operator>(), &OperatorEntry::id);
}

const OperatorEntry* built_in_infix(const Token& token) {
  return find_operator(token, 2);
}

const OperatorEntry* built_in_prefix(const Token& token) {
  return find_operator(token, 1);
}

const OperatorEntry* operator_of_routine(std::string_view name, std::size_t arguments) {
  const std::string_view sign = cdc::sign_of_routine(name);
  const std::string_view spelling = name == "ELMT" ? "IN" : sign.empty() ? name : sign;
  const Token token{Tok::Dotted, {}, std::string(spelling)};
  if (arguments == 1) {
    return token.text == "-" ? built_in_prefix(token) : nullptr;
  }
  return arguments == 2 && name != "IS" && name.size() > 1 ? built_in_infix(token) : nullptr;
}

bool is_operator_routine(std::string_view name) {
  return name == "OF" || operator_of_routine(name, 2) != nullptr;
}

std::vector<std::string> aliasable_operators(std::size_t operands) {
  using Words = std::vector<std::string>;
  Words names =
      operands == 1 ? Words{"MNS"} : Words{"PLS", "MNS", "TMS", "DIV", "REM", "EXP", "ELMT", "OF"};
  for (const OperatorEntry& op : kOperators) {
    if (op.operand_count() == operands && is_letter(op.spelling[0]) && op.id != Operator::Is &&
        !is_about_kinds(op.id)) {
      names.emplace_back(op.spelling);
    }
  }
  return names;
}

std::optional<Value> constant_named(std::string_view word) {
  const auto* found = std::ranges::find(kConstants, word, &Constant::word);
  return found != kConstants.end() ? std::optional(found->make()) : std::nullopt;
}

const std::vector<std::string>& keywords() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> words(kPlainWords.begin(), kPlainWords.end());
    words.insert(words.end(), kDottedWords.begin(), kDottedWords.end());
    for (const OperatorEntry& entry : kOperators) {
      for (const std::string_view spelling : {entry.spelling, entry.other_spelling}) {
        if (!spelling.empty() && is_letter(spelling[0])) {
          words.emplace_back(spelling);
        }
      }
    }
    for (const Constant& constant : kConstants) {
      words.emplace_back(constant.word);
    }
    return words;
  }();
  return all;
}

std::vector<std::string> spelt_keywords() {
  std::vector<std::string> words = keywords();
  for (std::string& word : words) {
    word += std::ranges::count(kPlainWords, word) > 0 ? "" : ".";
  }
  return words;
}

bool is_keyword(std::string_view word) {
  return std::ranges::find(keywords(), word) != keywords().end();
}

}  // namespace polysetl::setlb
