#include "dialects/setl2/runtime/reader.hpp"

#include "compat/data_reader.hpp"
#include "dialects/common/runtime/numbers.hpp"
#include "dialects/setl2/syntax/literals.hpp"

namespace polysetl::setl2 {
namespace {

class Reader final : public compat::DataReader {
 public:
  using DataReader::DataReader;

 private:
  Value read_scalar() override {
    if (accept("\"")) {
      return read_string();
    }
    if (is_letter(input().peek())) {
      return read_word();
    }
    if (accept("<om>")) {
      return {};
    }
    return read_number();
  }

  Value read_string() {
    std::string text;
    for (int byte = input().get(); byte != '"'; byte = input().get()) {
      if (byte == Input::kEnd || byte == '\n') {
        throw wrong_value("cannot read a value: a string has no closing quote on its line",
                          {{"string", Value::string(text)}});
      }
      if (byte == '\\' && (byte = take_escape(input())) < 0) {
        throw malformed(kBadEscape);
      }
      text += static_cast<char>(byte);
      require_heap_room(text.capacity());
    }
    return Value::string(text);
  }

  Value read_word() {
    const std::string word = take_while(is_name_character);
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
      throw malformed("this is not a number, string, tuple or set");
    }
    input().read(sign);
    const auto [number, error] = take_number(input());
    if (!error.empty()) {
      throw malformed(error);
    }
    return is_negative ? common::negated(number) : number;
  }
};

}  // namespace

std::optional<Value> read_value(Input& input) {
  static const compat::DataSyntax syntax;
  return Reader(input, syntax).next();
}

}  // namespace polysetl::setl2
