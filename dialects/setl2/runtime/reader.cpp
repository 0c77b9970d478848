#include "dialects/setl2/runtime/reader.hpp"

#include "core/value/number.hpp"
#include "dialects/common/runtime/reader.hpp"
#include "dialects/setl2/syntax/literals.hpp"

namespace polysetl::setl2 {
namespace {

class Reader final : public common::ValueReader {
 public:
  using ValueReader::ValueReader;

 private:
  Value read_scalar() override {
    const int first = input().peek();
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

  bool accept(std::string_view text) {
    for (std::size_t index = 0; index < text.size(); ++index) {
      if (input().peek(index) != text[index]) {
        return false;
      }
    }
    input().read(text.size());
    return true;
  }

  Value read_string() {
    input().get();
    std::string text;
    for (int byte = input().get(); byte != '"'; byte = input().get()) {
      if (byte == Input::kEnd || byte == '\n') {
        throw wrong_value("cannot read a value: a string has no closing quote on its line",
                          {{"string", Value::string(text)}});
      }
      if (byte == '\\' && (byte = take_escape(input())) < 0) {
        fail(kBadEscape);
      }
      text += static_cast<char>(byte);
    }
    return Value::string(text);
  }

  Value read_word() {
    std::string word;
    while (is_name_character(input().peek())) {
      word += static_cast<char>(input().get());
    }
    const std::string lower = lower_case(word);
    if (lower == "true" || lower == "false") {
      return Value::boolean(lower == "true");
    }
    return lower == "om" ? Value() : Value::string(word);
  }

  Value read_number() {
    const bool is_negative = input().peek() == '-';
    const std::size_t sign = is_negative || input().peek() == '+' ? 1 : 0;
    if (!is_digit(input().peek(sign)) &&
        (input().peek(sign) != '.' || !is_digit(input().peek(sign + 1)))) {
      fail("this is not a number, string, tuple or set");
    }
    input().read(sign);
    const auto [number, error] = take_number(input());
    if (!error.empty()) {
      fail(error);
    }
    if (!is_negative) {
      return number;
    }
    return number.is_real() ? Value::real(-number.as_real()) : integers::negate(number);
  }
};

}  // namespace

std::optional<Value> read_value(Input& input) {
  return Reader(input).next();
}

}  // namespace polysetl::setl2
