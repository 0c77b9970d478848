#include <fmt/core.h>

#include <algorithm>

#include "balm/bit_strings.hpp"
#include "compat/data_reader.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "dialects/setlb/runtime/natives.hpp"
#include "dialects/setlb/syntax/words.hpp"

namespace polysetl::setlb {
namespace {

/// The brackets of every notation. A colon may follow the opening of a set.
const compat::DataSyntax& data_syntax() {
  static const compat::DataSyntax syntax = {.set_openers = {"{:", "{", "≤:", "≤", "@:", "@"},
                                            .set_closers = {"}", "≥", "\\"},
                                            .tuple_openers = {"<"},
                                            .tuple_closers = {">"},
                                            .allows_repeated_commas = true};
  return syntax;
}

class ValueReader final : public compat::DataReader {
 public:
  explicit ValueReader(Input& input) : DataReader(input, data_syntax()) {}

 private:
  Fault error_here(std::string_view problem) {
    return wrong_value(fmt::format("cannot read a value at byte {} of the input: {}",
                                   input().consumed() + 1, problem));
  }

  Fault unclosed(std::string_view /*closer*/) override {
    return error_here("the input ends inside a set or tuple");
  }

  void meet_undefined_member() override { throw error_here("OM. cannot be a member of a set"); }

  Value read_scalar() override {
    if (accept(">") || accept_any(data_syntax().set_closers)) {
      throw error_here("this bracket closes nothing of its kind");
    }
    for (const std::string_view quote : {"'", "≠", "\""}) {
      if (std::string text; accept(quote)) {
        if (!take_quoted(quote, text)) {
          throw error_here("the input ends inside a string");
        }
        return Value::string(input().in_utf8(text));
      }
    }
    return read_word();
  }

  /// A string prints bare at top level, so a word that is nothing else is a string.
  Value read_word() {
    const auto is_ahead = [&](std::string_view text) { return is_next(text); };
    const std::string text = take_while([&](int next) {
      return !is_blank(next) && next != ',' && next != '<' && next != '>' &&
             std::ranges::none_of(data_syntax().set_openers, is_ahead) &&
             std::ranges::none_of(data_syntax().set_closers, is_ahead);
    });
    const std::string word = upper_case(text);
    const std::string stem = word.substr(0, word.size() - 1);
    if (std::optional<Value> constant = constant_named(stem); constant && word.ends_with('.')) {
      return *constant;
    }
    if (word.ends_with('B') && !stem.empty() && stem.find_first_not_of("01") == std::string::npos) {
      return cdc::make_bits(Value::string(stem));
    }
    if (!is_digit(word[0]) && (word.find_first_of("+-.") != 0 || !is_digit(word[1]))) {
      return Value::string(input().in_utf8(text));
    }
    if (std::optional<Value> integer = integers::parse(word)) {
      return *integer;
    }
    if (const std::optional<double> real = parse_real(word)) {
      return Value::real(*real);
    }
    throw error_here(fmt::format("'{}' is not a number", utf8::prefix(text, 40)));
  }
};

}  // namespace

Value read_value(Input& input) {
  return ValueReader(input).next().value_or(Value());
}

}  // namespace polysetl::setlb
