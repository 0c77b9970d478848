#include "dialects/balm/syntax/language.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "core/vm/semantics.hpp"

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

/// Checks the arguments of a definer as it fetches them. Unlike an `ArgumentList`, it needs no
/// interpreter.
struct DefinerCall {
  std::string_view definer;
  Values values;

  [[nodiscard]] std::string demand(std::size_t index, std::string_view wanted) const {
    return fmt::format("argument {} of {} must be {}", index + 1, definer, wanted);
  }

  void require_type(std::size_t index, bool is_right, std::string_view wanted) const {
    if (!is_right) {
      throw wrong_type(demand(index, wanted) + ", not " + Semantics().describe_type(values[index]),
                       {{"argument", values[index]}});
    }
  }

  void require_value(std::size_t index, bool is_right, std::string_view wanted) const {
    if (!is_right) {
      throw wrong_value(demand(index, wanted), {{"argument", values[index]}});
    }
  }
};

const Value& identifier_at(const DefinerCall& call, std::size_t index) {
  call.require_type(index, !identifier_name(call.values[index]).empty(),
                    "an identifier, such as =OP");
  return call.values[index];
}

std::string spelling_at(const DefinerCall& call, std::size_t index) {
  std::string spelling = upper_case(identifier_name(identifier_at(call, index)));
  call.require_value(index,
                     spelling != "END" && spelling.find_first_of("()[],;") == std::string::npos,
                     "something other than END, a bracket, a comma or a semicolon");
  return spelling;
}

int priority_at(const DefinerCall& call, std::size_t index) {
  constexpr int kHighest = 1'000'000;
  const Value& priority = call.values[index];
  call.require_type(index, priority.is_integer(), "an integer");
  call.require_value(
      index, priority.is_small() && priority.as_small() >= 0 && priority.as_small() <= kHighest,
      fmt::format("from 0 to {}", kHighest));
  return static_cast<int>(priority.as_small());
}

}  // namespace

const Definer* find_definer(std::string_view name) {
  const auto* found = std::ranges::find(kDefiners, name, &Definer::name);
  return found != kDefiners.end() ? found : nullptr;
}

std::vector<std::string> built_in_words() {
  std::vector<std::string> words = {"END"};
  words.insert(words.end(), kBrackets.begin(), kBrackets.end());
  for (const auto table :
       {std::span<const BuiltIn>(kInfixes), std::span<const BuiltIn>(kUnaries)}) {
    for (const BuiltIn& entry : table) {
      if (is_letter(entry.spelling[0])) {
        words.emplace_back(entry.spelling);
      }
    }
  }
  return words;
}

bool is_built_in_word(std::string_view word) {
  static const std::vector<std::string> words = built_in_words();
  return std::ranges::count(words, word) > 0;
}

Language::Language(Identifiers& identifiers) {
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

void Language::define(const Definer& definer, Values arguments) {
  using Id = Definer::Id;
  assert(arguments.size() == definer.argument_count);
  const DefinerCall call{definer.name, arguments};
  syntax_changes += definer.id != Id::Macro && definer.id != Id::Means ? 1 : 0;
  if (definer.id == Id::Infix) {
    infix.insert_or_assign(spelling_at(call, 0), Infix{{priority_at(call, 1), priority_at(call, 2)},
                                                       identifier_at(call, 3)});
  } else if (definer.id == Id::Unary) {
    unary.insert_or_assign(spelling_at(call, 0),
                           Unary{priority_at(call, 1), identifier_at(call, 2)});
    brackets.erase(spelling_at(call, 0));
  } else if (definer.id == Id::Bracket) {
    // END closes it, so its priority is only checked.
    priority_at(call, 1);
    brackets.insert_or_assign(spelling_at(call, 0), identifier_at(call, 2));
  } else if (definer.id == Id::Macro) {
    rules.push_back({identifier_at(call, 0), arguments[1], true});
  } else {
    rules.push_back({arguments[0], arguments[1]});
  }
}

bool Language::is_bracket_name(const Value& name) const {
  return std::ranges::any_of(brackets, [&](const auto& entry) {
    return identifier_name(entry.second) == identifier_name(name);
  });
}

}  // namespace polysetl::balm
