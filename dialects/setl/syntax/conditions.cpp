#include <algorithm>
#include <array>

#include "core/source/text.hpp"
#include "core/syntax/precedence.hpp"
#include "core/syntax/scanner.hpp"
#include "core/value/number.hpp"
#include "dialects/setl/syntax/preprocessor.hpp"

// The conditions of `#if` are written in C's notation, which SETL's lexer cannot read.
namespace polysetl::setl {
namespace {

struct Connective {
  std::string_view spelling;
  int level;
  bool (*holds)(std::int64_t, std::int64_t);
};

// A spelling comes before any other that it starts with.
constexpr auto kConnectives = std::to_array<Connective>({
    {"||", 1, [](std::int64_t left, std::int64_t right) { return left != 0 || right != 0; }},
    {"&&", 2, [](std::int64_t left, std::int64_t right) { return left != 0 && right != 0; }},
    {"==", 3, [](std::int64_t left, std::int64_t right) { return left == right; }},
    {"!=", 3, [](std::int64_t left, std::int64_t right) { return left != right; }},
    {"<=", 4, [](std::int64_t left, std::int64_t right) { return left <= right; }},
    {">=", 4, [](std::int64_t left, std::int64_t right) { return left >= right; }},
    {"<", 4, [](std::int64_t left, std::int64_t right) { return left < right; }},
    {">", 4, [](std::int64_t left, std::int64_t right) { return left > right; }},
});

class Condition {
 public:
  Condition(const Source& text, const Macros& macros, Span place)
      : scanner_(text), macros_(macros.definitions), place_(place) {}

  bool evaluate() {
    const std::int64_t value = value_above(0);
    const bool is_whole = scanner_.at_end() || accept("$") || accept("--") || accept("/*");
    return is_whole ? value != 0 : throw malformed();
  }

 private:
  [[nodiscard]] SourceError malformed() const {
    return {place_,
            "this condition may have only integers, macros that stand for one, 'defined', "
            "comparisons, !, && and ||"};
  }

  bool accept(std::string_view text) {
    scanner_.start_token();
    return scanner_.accept(text);
  }

  const Connective* connective_ahead() {
    scanner_.start_token();
    const auto found = std::ranges::find_if(kConnectives, [&](const Connective& connective) {
      return scanner_.rest().starts_with(connective.spelling);
    });
    return found != kConnectives.end() ? &*found : nullptr;
  }

  std::int64_t value_above(int floor) {
    const auto priority_ahead = [&] {
      const Connective* connective = connective_ahead();
      return connective != nullptr
                 ? std::optional(syntax::Priority::left_grouping(connective->level))
                 : std::nullopt;
    };
    const auto combine = [&](std::int64_t left, int right_floor) -> std::int64_t {
      const Connective& connective = *connective_ahead();
      accept(connective.spelling);
      return connective.holds(left, value_above(right_floor)) ? 1 : 0;
    };
    return syntax::climb(with_stack_room([&] { return operand(); }), floor, priority_ahead,
                         combine);
  }

  std::int64_t operand() {
    if (accept("!")) {
      return with_stack_room([&] { return operand(); }) == 0 ? 1 : 0;
    }
    if (accept("(")) {
      const std::int64_t value = value_above(0);
      return accept(")") ? value : throw malformed();
    }
    const std::string_view word = take_word();
    if (word == "defined") {
      const bool has_parentheses = accept("(");
      const std::int64_t value = macros_.contains(take_word()) ? 1 : 0;
      return !has_parentheses || accept(")") ? value : throw malformed();
    }
    // As in C, a name that is no macro counts as zero.
    Value value = Value::small(0);
    if (is_digit(word.front())) {
      value = integers::parse(word).value_or(Value());
    } else if (const auto macro = macros_.find(word); macro != macros_.end()) {
      const Tokens& body = macro->second.body;
      value = body.size() == 1 && body.front().kind == Tok::Literal ? body.front().value : Value();
    }
    return value.is_small() ? value.as_small() : throw malformed();
  }

  std::string_view take_word() {
    scanner_.start_token();
    const std::string_view word = scanner_.take_while(is_name_character);
    return !word.empty() ? word : throw malformed();
  }

  syntax::Scanner scanner_;
  const syntax::NameTable<syntax::Macro<Tok>>& macros_;
  Span place_;
};

}  // namespace

bool evaluate_condition(std::string_view text, const Macros& macros, Span place) {
  const Source source("#if", std::string(text));
  return Condition(source, macros, place).evaluate();
}

}  // namespace polysetl::setl
