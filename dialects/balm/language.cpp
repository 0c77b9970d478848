#include "dialects/balm/language.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "balm/lists.hpp"
#include "core/source/text.hpp"

namespace polysetl::balm {
namespace {

struct BuiltIn {
  std::string_view spelling;
  int left;
  int right = left;
};

constexpr auto kInfixes = std::to_array<BuiltIn>({
    {"MEANS", 150},  {"ELSE", 250}, {"ELSEIF", 250}, {"THEN", 280, 279}, {"REPEAT", 350, 349},
    {"=", 500, 499}, {"OR", 600},   {"AND", 700},    {"EQ", 900},        {"NE", 900},
    {"LT", 900},     {"LE", 900},   {"GT", 900},     {"GE", 900},        {":", 1000, 999},
    {"+", 1100},     {"-", 1100},   {"*", 1200},     {"/", 1200},        {"**", 1300, 1299},
});

constexpr auto kUnaries = std::to_array<BuiltIn>({
    {"IF", 200},
    {"WHILE", 300},
    {"FOR", 300},
    {"RETURN", 400},
    {"GOTO", 400},
    {"NOT", 800},
    {"HD", 1400},
    {"TL", 1400},
    {"NULL", 1400},
    {"-", 1400},
});

constexpr auto kBrackets = std::to_array<std::string_view>({"DO", "BEGIN", "PROC"});
constexpr int kQuotePriority = 1500;

const Value& identifier_at(const ArgumentList& call, std::size_t index) {
  return call.checked(index, !identifier_name(call[index]).empty(), "an identifier, such as =OP");
}

std::string spelling_at(const ArgumentList& call, std::size_t index) {
  std::string spelling = upper_case(identifier_name(identifier_at(call, index)));
  if (spelling == "END" || spelling.find_first_of("()[],;") != std::string::npos) {
    call.fail_value(index, "something other than END, a bracket, a comma or a semicolon");
  }
  return spelling;
}

int priority_at(const ArgumentList& call, std::size_t index) {
  constexpr std::size_t kHighest = 1'000'000;
  if (call.count(index) > kHighest) {
    call.fail_value(index, fmt::format("at most {}", kHighest));
  }
  return static_cast<int>(call.count(index));
}

}  // namespace

bool is_built_in_word(std::string_view word) {
  return word == "END" || std::ranges::count(kBrackets, word) +
                                  std::ranges::count(kInfixes, word, &BuiltIn::spelling) +
                                  std::ranges::count(kUnaries, word, &BuiltIn::spelling) >
                              0;
}

Language::Language(Interpreter& interpreter) {
  auto& identifiers = interpreter.shared<Identifiers>();
  for (const auto& [spelling, left, right] : kInfixes) {
    infix.emplace(spelling, Infix{{left, right}, identifiers.named(spelling), spelling == "ELSE"});
  }
  for (const BuiltIn& entry : kUnaries) {
    unary.emplace(entry.spelling, Unary{entry.left, identifiers.named(entry.spelling)});
  }
  unary.emplace("=", Unary{kQuotePriority, identifiers.named("QUOTE")});
  for (const std::string_view word : kBrackets) {
    brackets.emplace(word, identifiers.named(word));
  }
}

void Language::define(std::string_view definer, const ArgumentList& call) {
  if (definer == "INFIX") {
    infix.insert_or_assign(spelling_at(call, 0), Infix{{priority_at(call, 1), priority_at(call, 2)},
                                                       identifier_at(call, 3)});
  } else if (definer == "UNARY") {
    unary.insert_or_assign(spelling_at(call, 0),
                           Unary{priority_at(call, 1), identifier_at(call, 2)});
    brackets.erase(spelling_at(call, 0));
  } else if (definer == "BRACKET") {
    // END closes it, so its priority is only checked.
    priority_at(call, 1);
    brackets.insert_or_assign(spelling_at(call, 0), identifier_at(call, 2));
  } else if (definer == "MACRO") {
    rules.push_back({identifier_at(call, 0), call.procedure(1), true});
  } else {
    rules.push_back({call[0], call[1]});
  }
}

bool Language::is_bracket_name(const Value& name) const {
  return std::ranges::any_of(brackets,
                             [&](const auto& entry) { return entry.second.is_same(name); });
}

}  // namespace polysetl::balm
