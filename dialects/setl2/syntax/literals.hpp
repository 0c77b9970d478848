#pragma once

#include <string>

#include "core/source/text.hpp"
#include "core/value/value.hpp"

// Numbers and strings are written the same way in a program and in the data that it reads.
// `Text` has `peek(ahead)`, and `get()` to take a byte.
namespace polysetl::setl2 {

struct Literal {
  Value value;
  /// Empty if it is well formed.
  std::string error = {};
};

/// The pieces of a number such as `2#1.01#e3`, without their underscores.
struct NumberParts {
  std::string base;
  std::string whole;
  std::string fraction;
  std::string exponent;
};

Literal evaluate_number(const NumberParts& parts);

template <class Text>
std::string take_digits(Text& text, int base) {
  std::string digits;
  while (digit_value(text.peek(0)) < base || (text.peek(0) == '_' && !digits.empty())) {
    if (const auto digit = static_cast<char>(text.get()); digit != '_') {
      digits += digit;
    }
  }
  return digits;
}

template <class Text>
Literal take_number(Text& text) {
  constexpr int kHighestBase = 36;
  NumberParts parts;
  parts.whole = take_digits(text, 10);
  const bool is_based = text.peek(0) == '#' && digit_value(text.peek(1)) < kHighestBase;
  const int base = is_based ? kHighestBase : 10;
  if (is_based) {
    text.get();
    parts.base = std::exchange(parts.whole, take_digits(text, base));
  }
  if (text.peek(0) == '.' && digit_value(text.peek(1)) < base) {
    text.get();
    parts.fraction = take_digits(text, base);
  }
  if (is_based && text.peek(0) != '#') {
    return {{}, "a based number must end with '#'"};
  }
  if (is_based) {
    text.get();
  }
  // It looks beyond the next byte only after an `e`, so that it never waits for another line.
  const bool has_e = !parts.fraction.empty() && (text.peek(0) == 'e' || text.peek(0) == 'E');
  const bool is_signed = has_e && (text.peek(1) == '+' || text.peek(1) == '-');
  if (has_e && is_digit(text.peek(is_signed ? 2 : 1))) {
    text.get();
    parts.exponent = is_signed ? std::string(1, static_cast<char>(text.get())) : "";
    parts.exponent += take_digits(text, 10);
  }
  return evaluate_number(parts);
}

/// The byte that an escape stands for, once its backslash has been taken; or -1.
template <class Text>
int take_escape(Text& text) {
  constexpr std::string_view kLetters = "\\\"0nrft";
  constexpr std::string_view kBytes("\\\"\0\n\r\f\t", kLetters.size());
  if (const std::size_t index = kLetters.find(static_cast<char>(text.peek(0)));
      index != std::string_view::npos) {
    text.get();
    return kBytes[index];
  }
  if ((text.peek(0) != 'x' && text.peek(0) != 'X') || digit_value(text.peek(1)) >= 16 ||
      digit_value(text.peek(2)) >= 16) {
    return -1;
  }
  text.get();
  const int high = digit_value(text.get());
  return high * 16 + digit_value(text.get());
}

constexpr std::string_view kBadEscape =
    R"(a backslash in a string must start one of \\ \" \0 \n \r \f \t \xHH)";

}  // namespace polysetl::setl2
