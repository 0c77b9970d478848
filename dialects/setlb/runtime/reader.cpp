#include "dialects/setlb/runtime/reader.hpp"

#include <algorithm>
#include <array>

#include "balm/bit_strings.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "core/value/tuple.hpp"
#include "dialects/setlb/syntax/words.hpp"

namespace polysetl::setlb {
namespace {

using InEachNotation = std::array<std::string_view, 3>;

constexpr InEachNotation kSetOpeners = {"{", "≤", "@"};
constexpr InEachNotation kSetClosers = {"}", "≥", "\\"};
constexpr InEachNotation kQuotes = {"'", "≠", "\""};

/// Keeps open brackets in a list rather than on the stack, so data may nest to any depth.
class ValueReader {
 public:
  explicit ValueReader(Input& input) : input_(input) {}

  Value read() {
    while (true) {
      while (is_blank(input_.peek()) || input_.peek() == ',') {
        input_.get();
      }
      if (input_.peek() == Input::kEnd) {
        return open_.empty() ? Value() : fail("the input ends inside a set or tuple");
      }
      if (accept("<")) {
        open_.push_back(tuples::make({}));
      } else if (!accept_any(kSetOpeners).empty()) {
        open_.push_back(Set::make());
        accept(":");
      } else if (Value value = read_closing_or_atom(); open_.empty()) {
        return value;
      } else if (open_.back().is_tuple()) {
        tuples::push(open_.back(), std::move(value));
      } else if (value.is_undefined()) {
        fail("OM. cannot be a member of a set");
      } else {
        Set::insert(open_.back(), std::move(value));
      }
    }
  }

 private:
  Value fail(std::string_view problem) {
    throw wrong_value(fmt::format("cannot read a value at byte {} of the input: {}",
                                  input_.consumed() + 1, problem));
  }

  bool is_next(std::string_view text) {
    std::size_t ahead = 0;
    return std::ranges::all_of(text,
                               [&](unsigned char byte) { return input_.peek(ahead++) == byte; });
  }

  bool accept(std::string_view text) { return is_next(text) && !input_.read(text.size()).empty(); }

  std::string_view accept_any(const InEachNotation& spellings) {
    const auto* found = std::ranges::find_if(spellings, [&](auto text) { return accept(text); });
    return found != spellings.end() ? *found : std::string_view();
  }

  Value read_closing_or_atom() {
    const bool closes_tuple = accept(">");
    if (closes_tuple || !accept_any(kSetClosers).empty()) {
      if (open_.empty() || open_.back().is_tuple() != closes_tuple) {
        fail("this bracket closes nothing of its kind");
      }
      Value value = std::move(open_.back());
      open_.pop_back();
      if (closes_tuple) {
        tuples::trim(Tuple::own(value, 0));
      }
      return value;
    }
    const std::string_view quote = accept_any(kQuotes);
    return quote.empty() ? read_word() : read_string(quote);
  }

  Value read_string(std::string_view quote) {
    std::string text;
    while (true) {
      if (accept(quote)) {
        if (!accept(quote)) {
          return Value::string(input_.in_utf8(text));
        }
        text += quote;
      } else if (input_.peek() == Input::kEnd) {
        fail("the input ends inside a string");
      } else {
        text += static_cast<char>(input_.get());
      }
    }
  }

  bool at_word_end() {
    const auto is_ahead = [&](std::string_view text) { return is_next(text); };
    const int next = input_.peek();
    return next == Input::kEnd || is_blank(next) || next == ',' || next == '<' || next == '>' ||
           std::ranges::any_of(kSetOpeners, is_ahead) || std::ranges::any_of(kSetClosers, is_ahead);
  }

  /// A string prints bare at top level, so a word that is nothing else is a string.
  Value read_word() {
    std::string text;
    while (!at_word_end()) {
      text += static_cast<char>(input_.get());
    }
    const std::string word = upper_case(text);
    const std::string stem = word.substr(0, word.size() - 1);
    if (std::optional<Value> constant = constant_named(stem); constant && word.ends_with('.')) {
      return *constant;
    }
    if (word.ends_with('B') && !stem.empty() && stem.find_first_not_of("01") == std::string::npos) {
      return cdc::make_bits(Value::string(stem));
    }
    if (!is_digit(word[0]) && (word.find_first_of("+-.") != 0 || !is_digit(word[1]))) {
      return Value::string(input_.in_utf8(text));
    }
    if (std::optional<Value> integer = integers::parse(word)) {
      return *integer;
    }
    const std::optional<double> real = parse_real(word);
    return real ? Value::real(*real)
                : fail(fmt::format("'{}' is not a number", utf8::prefix(text, 40)));
  }

  Input& input_;
  std::vector<Value> open_;
};

}  // namespace

Value read_value(Input& input) {
  return ValueReader(input).read();
}

}  // namespace polysetl::setlb
