#include "dialects/setl2/runtime/reader.hpp"

#include <fmt/core.h>

#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "core/value/stack_room.hpp"
#include "dialects/setl2/syntax/literals.hpp"

namespace polysetl::setl2 {
namespace {

class Reader {
 public:
  explicit Reader(Input& input) : input_(input) {}

  /// Whether a value follows. One comma may come before it.
  bool skip_to_value() {
    skip_blanks();
    if (input_.peek() == ',') {
      input_.get();
      skip_blanks();
    }
    return input_.peek() != Input::kEnd;
  }

  Value read() {
    const int first = input_.peek();
    if (first == '[' || first == '{') {
      return with_stack_room([&] { return read_collection(); });
    }
    if (first == '"') {
      return read_string();
    }
    if (is_letter(first)) {
      return read_word();
    }
    if (first == '<' && accept("<om>")) {
      return {};
    }
    return read_number();
  }

 private:
  [[noreturn]] void fail(std::string_view problem) {
    constexpr std::size_t kShown = 30;
    std::string ahead;
    while (ahead.size() < kShown && input_.peek() != Input::kEnd && input_.peek() != '\n') {
      ahead += static_cast<char>(input_.get());
    }
    throw wrong_value(fmt::format("cannot read a value: {}", problem),
                      {{"at", Value::string(ahead)}});
  }

  void skip_blanks() {
    while (is_blank(input_.peek())) {
      input_.get();
    }
  }

  bool accept(std::string_view text) {
    for (std::size_t index = 0; index < text.size(); ++index) {
      if (input_.peek(index) != text[index]) {
        return false;
      }
    }
    input_.read(text.size());
    return true;
  }

  Value read_collection() {
    const bool is_set = input_.get() == '{';
    const char closer = is_set ? '}' : ']';
    Value collection = is_set ? Set::make() : tuples::make({});
    for (std::size_t index = 0;; ++index) {
      if (!skip_to_value()) {
        fail(fmt::format("the text ends before the closing '{}'", closer));
      }
      if (input_.peek() == closer) {
        input_.get();
        return collection;
      }
      Value item = read();
      if (!is_set) {
        tuples::assign(collection, index, std::move(item));
      } else if (!item.is_undefined()) {
        Set::insert(collection, std::move(item));
      }
    }
  }

  Value read_string() {
    input_.get();
    std::string text;
    for (int byte = input_.get(); byte != '"'; byte = input_.get()) {
      if (byte == Input::kEnd || byte == '\n') {
        throw wrong_value("cannot read a value: a string has no closing quote on its line",
                          {{"string", Value::string(text)}});
      }
      if (byte == '\\' && (byte = take_escape(input_)) < 0) {
        fail(kBadEscape);
      }
      text += static_cast<char>(byte);
    }
    return Value::string(text);
  }

  Value read_word() {
    std::string word;
    while (is_name_character(input_.peek())) {
      word += static_cast<char>(input_.get());
    }
    const std::string lower = lower_case(word);
    if (lower == "true" || lower == "false") {
      return Value::boolean(lower == "true");
    }
    return lower == "om" ? Value() : Value::string(word);
  }

  Value read_number() {
    const bool is_negative = input_.peek() == '-';
    const std::size_t sign = is_negative || input_.peek() == '+' ? 1 : 0;
    if (!is_digit(input_.peek(sign)) &&
        (input_.peek(sign) != '.' || !is_digit(input_.peek(sign + 1)))) {
      fail("this is not a number, string, tuple or set");
    }
    input_.read(sign);
    const auto [number, error] = take_number(input_);
    if (!error.empty()) {
      fail(error);
    }
    if (!is_negative) {
      return number;
    }
    return number.is_real() ? Value::real(-number.as_real()) : integers::negate(number);
  }

  Input& input_;
};

}  // namespace

std::optional<Value> read_value(Input& input) {
  Reader reader(input);
  return reader.skip_to_value() ? std::optional(reader.read()) : std::nullopt;
}

}  // namespace polysetl::setl2
