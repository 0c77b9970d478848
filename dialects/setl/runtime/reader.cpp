#include "dialects/setl/runtime/reader.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "compat/data_reader.hpp"
#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "dialects/common/runtime/numbers.hpp"

namespace polysetl::setl {
namespace {

bool is_in_base(std::string_view digits, int base) {
  return !digits.empty() &&
         std::ranges::all_of(digits, [&](char digit) { return digit_value(digit) < base; });
}

std::optional<Value> parse_based_integer(std::string_view radix, std::string_view digits) {
  if (digits.ends_with('#')) {
    digits.remove_suffix(1);
  }
  const Value base = is_in_base(radix, 10) ? *integers::parse(radix) : Value();
  if (!base.is_small() || base.as_small() < 2 || base.as_small() > 36 ||
      !is_in_base(digits, static_cast<int>(base.as_small()))) {
    return std::nullopt;
  }
  return integers::parse(digits, static_cast<int>(base.as_small()));
}

std::optional<Value> parse_unsigned_number(std::string_view text) {
  if (is_in_base(text, 10)) {
    return integers::parse(text);
  }
  if (const std::size_t sharp = text.find('#'); sharp != std::string_view::npos) {
    return parse_based_integer(text.substr(0, sharp), text.substr(sharp + 1));
  }
  // The C library would also take words such as "inf", and hexadecimal numbers.
  if (text.empty() || (!is_digit(text[0]) && text[0] != '.') ||
      text.find_first_not_of("0123456789.eE+-") != std::string_view::npos) {
    return std::nullopt;
  }
  const std::string terminated(text);
  char* end = nullptr;
  const double real = std::strtod(terminated.c_str(), &end);
  return *end == '\0' ? std::optional(Value::real(real)) : std::nullopt;
}

class Reader final : public compat::DataReader {
 public:
  Reader(Input& input, const compat::DataSyntax& syntax)
      : DataReader(input, syntax), brackets_(syntax) {}

 private:
  bool ends_word(int byte) {
    const auto is_ahead = [&](std::string_view closer) { return is_next(closer); };
    return is_blank(byte) || byte == ',' ||
           (!is_name_character(static_cast<char>(byte)) &&
            (std::ranges::any_of(brackets_.set_closers, is_ahead) ||
             std::ranges::any_of(brackets_.tuple_closers, is_ahead)));
  }

  Value read_scalar() override {
    for (const std::string_view quote : {"'", "\""}) {
      if (accept(quote)) {
        return read_string(quote);
      }
    }
    const std::string word = take_while([&](int byte) { return !ends_word(byte); });
    if (word.empty()) {
      throw malformed("this bracket or comma is out of place");
    }
    if (word == "*") {
      return {};
    }
    if (const std::string truth = upper_case(word); truth == "#T" || truth == "#F") {
      return Value::boolean(truth == "#T");
    }
    if (is_letter(word[0]) && std::ranges::all_of(word, is_name_character)) {
      return Value::string(word);
    }
    if (std::optional<Value> number = parse_number(word)) {
      return std::move(*number);
    }
    throw wrong_value("cannot read a value: this is not a number, a name or a string in quotes",
                      {{"at", Value::string(word)}});
  }

  /// A backslash is an ordinary character in data.
  Value read_string(std::string_view quote) {
    std::string text;
    if (!take_quoted(quote, text)) {
      throw wrong_value("cannot read a value: a string has no closing quote",
                        {{"string", Value::string(text)}});
    }
    return Value::string(text);
  }

  const compat::DataSyntax& brackets_;
};

}  // namespace

std::optional<Value> read_value(Input& input) {
  static const compat::DataSyntax syntax{.set_openers = {"{", "<<"},
                                         .set_closers = {"}", ">>"},
                                         .tuple_openers = {"[", "(/", "("},
                                         .tuple_closers = {"]", "/)", ")"}};
  return Reader(input, syntax).next();
}

std::optional<Value> read_denotation(Input& input) {
  static const compat::DataSyntax syntax;
  return Reader(input, syntax).next();
}

std::optional<Value> parse_number(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  std::optional<Value> number = parse_unsigned_number(text);
  return number && is_negative ? common::negated(*number) : number;
}

std::optional<char> take_escape(std::string_view& text) {
  const auto take_digits = [&](int base, std::size_t most) {
    int code = 0;
    for (; most > 0 && !text.empty() && digit_value(text[0]) < base; --most) {
      code = code * base + digit_value(text[0]);
      text.remove_prefix(1);
    }
    return static_cast<char>(code);
  };
  if (text.empty()) {
    return std::nullopt;
  }
  const char first = text[0];
  if (digit_value(first) < 4) {
    return take_digits(8, 3);
  }
  text.remove_prefix(1);
  if (first == 'x' && !text.empty() && digit_value(text[0]) < 16) {
    return take_digits(16, 2);
  }
  if (const std::size_t control = kControlLetters.find(first); control != std::string_view::npos) {
    return kControls[control];
  }
  return is_letter(first) || is_digit(first) ? std::nullopt : std::optional(first);
}

}  // namespace polysetl::setl
