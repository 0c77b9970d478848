#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/value/value.hpp"

// An integer that fits 63 bits lives in the value's word, and a longer one is an object that holds
// a GMP number. These functions take either, and always yield the shorter form if it fits, so a
// program sees a single type that never overflows.
//
// In the namespace `integers`, every operand must be an integer.
namespace polysetl::integers {

/// About 2,500 million decimal digits.
constexpr std::uint64_t kMaxBits = std::uint64_t{1} << 33;

Value add(const Value& left, const Value& right);
Value subtract(const Value& left, const Value& right);
Value multiply(const Value& left, const Value& right);
/// The same three, in place if `left` is an unshared long integer. A failure leaves it as it was.
void add_to(Value& left, const Value& right);
void subtract_from(Value& left, const Value& right);
void multiply_by(Value& left, const Value& right);
/// Rounds towards zero. Like the two below, it requires a divisor that is not zero.
Value divide(const Value& left, const Value& right);
/// Has the sign of `left`.
Value remainder(const Value& left, const Value& right);
/// Is never negative.
Value modulo(const Value& left, const Value& right);
/// Requires an exponent that is not negative.
Value power(const Value& base, const Value& exponent);
Value negate(const Value& number);
Value absolute(const Value& number);

int sign(const Value& number);
bool is_odd(const Value& number);
std::uint32_t hash_long(const Value& number);

std::string to_string(const Value& number, int base = 10);
/// Digits with an optional sign, and nothing else.
std::optional<Value> parse(std::string_view text, int base = 10);
/// Drops the fraction of a finite real.
Value from_real(double number);

/// The magnitude in digits of `bits` bits each, least significant first. Zero has none.
std::vector<std::uint64_t> to_digits(const Value& number, unsigned bits);
Value from_digits(std::span<const std::uint64_t> digits, unsigned bits, bool negative);

/// Makes GMP count its memory in the heap account, and throw rather than abort when there is none.
void count_memory();

}  // namespace polysetl::integers

namespace polysetl {

/// The nearest real to an integer or real, which is infinite for a huge integer.
double to_real(const Value& number);
/// Throws a `Fault` for an infinity or a NaN, which most dialects do not have as values.
Value finite_real(double number);
/// Negative, zero or positive. Exact, also between an integer and a real.
int compare_numbers(const Value& left, const Value& right);
/// A real in C's notation, or nothing when it is malformed or too large.
std::optional<double> parse_real(std::string_view text);
/// The shortest text that reads back as the same real. It always has a point.
std::string shortest_real(double number);

/// Frees a long integer or a boxed real.
void free_number(Object* object) noexcept;

}  // namespace polysetl
