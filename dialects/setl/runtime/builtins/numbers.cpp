#include "dialects/common/runtime/numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "core/vm/operators.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"
#include "dialects/setl/runtime/semantics.hpp"

// Arithmetic, the formatting of numbers, and random choices.
namespace polysetl::setl {
namespace {

/// An integer that no real equals goes to the real next nearer to zero, as it does in GNU SETL.
double real_at(ArgumentList& call, std::size_t index) {
  constexpr double kLargestExact = 0x1p53;
  const double nearest = call.number(index);
  if (std::abs(nearest) < kLargestExact || std::isinf(nearest)) {
    return nearest;
  }
  const int excess = compare_numbers(Value::real(nearest), call[index]);
  return excess != 0 && (excess > 0) == (nearest > 0) ? std::nextafter(nearest, 0.0) : nearest;
}

Value quotient(Call& call) {
  Machine& machine = call.interpreter.machine();
  if (!call[0].is_number() || !call[1].is_number()) {
    throw machine.semantics().explain(Op::Divide, call.values);
  }
  if (call.runtime.divides_integers && call[0].is_integer() && call[1].is_integer()) {
    return apply_binary(machine, Op::IntegerDivide, call[0], call[1]);
  }
  return real_or_infinity(real_at(call, 0) / real_at(call, 1));
}

Value get_intslash(Call& call) {
  return Value::boolean(call.runtime.divides_integers);
}

Value set_intslash(Call& call) {
  return exchange_switch(call, call.runtime.divides_integers);
}

Value unary_plus(ArgumentList& call) {
  return call.checked(0, call[0].is_number(), "a number");
}

/// Of a tuple of numbers, it is the length of that vector.
Value magnitude(ArgumentList& call) {
  if (!call[0].is_tuple()) {
    return common::absolute(call);
  }
  double sum = 0;
  for (const Value& component : call.tuple(0)) {
    if (!component.is_number()) {
      call.fail_value(0, "a tuple of numbers");
    }
    sum += to_real(component) * to_real(component);
  }
  return real_or_infinity(std::sqrt(sum));
}

Value to_float(ArgumentList& call) {
  return real_or_infinity(real_at(call, 0));
}

/// An infinity gives om.
template <double (*round)(double)>
Value to_integer(ArgumentList& call) {
  if (call[0].is_integer()) {
    return call[0];
  }
  return std::isinf(real_at(call, 0)) ? Value() : integers::from_real(round(real_at(call, 0)));
}

template <double (*function)(double)>
Value real_function(ArgumentList& call) {
  const double result = function(real_at(call, 0));
  if (std::isnan(result)) {
    throw Fault(Fault::Code::NotFinite, "the result is not a real number", {{"argument", call[0]}});
  }
  return Value::real(result);
}

Value logarithm(ArgumentList& call) {
  if (real_at(call, 0) <= 0) {
    call.fail_value(0, "greater than 0");
  }
  return Value::real(std::log(real_at(call, 0)));
}

Value arc_tangent(ArgumentList& call) {
  return Value::real(std::atan2(real_at(call, 0), real_at(call, 1)));
}

Value complement(const Value& integer) {
  return integers::subtract(Value::small(-1), integer);
}

Value bitwise_not(ArgumentList& call) {
  return complement(call.integer(0));
}

/// The lowest `count` words of an integer in two's complement.
std::vector<std::uint64_t> twos_complement(const Value& integer, std::size_t count) {
  const bool is_negative = integers::sign(integer) < 0;
  std::vector<std::uint64_t> words =
      integers::to_digits(is_negative ? complement(integer) : integer, 64);
  words.resize(count);
  if (is_negative) {
    std::ranges::transform(words, words.begin(), std::bit_not());
  }
  return words;
}

template <class Operation>
Value bitwise(ArgumentList& call) {
  const Value& left = call.integer(0);
  const Value& right = call.integer(1);
  if (left.is_small() && right.is_small()) {
    return Value::small(Operation()(left.as_small(), right.as_small()));
  }
  // The last word holds nothing but the sign.
  const std::size_t count =
      1 + std::max(integers::to_digits(left, 64).size(), integers::to_digits(right, 64).size());
  std::vector<std::uint64_t> words = twos_complement(left, count);
  std::ranges::transform(words, twos_complement(right, count), words.begin(), Operation());
  if (words.back() == 0) {
    return integers::from_digits(words, 64, false);
  }
  std::ranges::transform(words, words.begin(), std::bit_not());
  return complement(integers::from_digits(words, 64, false));
}

/// The second argument is the least width. If it is negative, the blanks come after the text.
Value justified(ArgumentList& call, std::string text) {
  const Value width = integers::absolute(call.integer(1));
  if (!width.is_small() || width.as_small() > static_cast<std::int64_t>(kMaxLength)) {
    fail_too_long();
  }
  const std::size_t blanks = std::max<std::size_t>(width.as_small(), text.size()) - text.size();
  require_heap_room(blanks);
  text.insert(integers::sign(call[1]) < 0 ? text.size() : 0, blanks, ' ');
  return Value::string(text);
}

Value format_whole(ArgumentList& call) {
  const Value integer = to_integer<std::round>(call);
  return justified(call, integer.is_undefined() ? fmt::format("{}", real_at(call, 0))
                                                : integers::to_string(integer));
}

template <bool has_exponent>
Value format_real(ArgumentList& call) {
  constexpr std::size_t kMostDigits = 100'000;
  const std::size_t digits = call.count(2);
  if (digits > kMostDigits) {
    call.fail_value(2, fmt::format("at most {}", kMostDigits));
  }
  return justified(call, has_exponent ? fmt::format("{:.{}e}", real_at(call, 0), digits)
                                      : fmt::format("{:.{}f}", real_at(call, 0), digits));
}

Value format_in_radix(ArgumentList& call) {
  const Value& integer = call.integer(0);
  const std::size_t radix = call.count(1, 2);
  if (radix > 36) {
    call.fail_value(1, "at most 36");
  }
  return Value::string(
      fmt::format("{}{}#{}", integers::sign(integer) < 0 ? "-" : "", radix,
                  integers::to_string(integers::absolute(integer), static_cast<int>(radix))));
}

/// An integer is chosen from 0 up to and including the operand, but a real never reaches it.
Value random_choice(Call& call) {
  Random& random = call.runtime.random;
  if (call[0].is_integer()) {
    const Value size =
        random.integer_below(integers::add(integers::absolute(call[0]), Value::small(1)));
    return integers::sign(call[0]) < 0 ? integers::negate(size) : size;
  }
  if (call[0].is_real()) {
    return real_or_infinity(call[0].as_real() * random.fraction());
  }
  if (call[0].is_string()) {
    const std::string_view text = call.string(0);
    return text.empty() ? Value() : Value::character(text[random.index_below(text.size())]);
  }
  const Value choices = call[0].is_set()
                            ? call.interpreter.arrange_for_printing(call[0])
                            : call.checked(0, call[0].is_tuple(), "a number, string, set or tuple");
  const Tuple& tuple = choices.as<Tuple>();
  return tuple.empty() ? Value() : tuple[random.index_below(tuple.size())];
}

/// The seed 0 asks for numbers that no one can foresee.
Value set_seed(Call& call) {
  const bool is_given = integers::sign(call.integer(0)) != 0;
  call.runtime.random.seed(is_given ? call[0] : Value::small(std::random_device()()));
  return {};
}

using Does = Intrinsic::Kind;

template <double (*function)(double)>
constexpr Body kRealFunction = {real_function<function>, {Does::RealFunction, function}};

constexpr std::array kNumberRows = {
    procedure("/", "rr", {quotient, {Does::RealQuotient}}),
    procedure("+", "r", unary_plus),
    procedure("[..]", "rrr", common::make_range<false>),
    procedure("{..}", "rrr", common::make_range<true>),
    variable("intslash", get_intslash),
    procedure("set_intslash", "r", set_intslash),
    prefix("abs", {magnitude, {Does::Absolute}}),
    prefix("sign", common::sign),
    predicate("even", {common::parity<false>, {Does::Even}}),
    predicate("odd", {common::parity<true>, {Does::Odd}}),
    prefix("float", {to_float, {Does::ToReal}}),
    prefix("fix", {to_integer<std::trunc>, {Does::Truncate}}),
    prefix("floor", {to_integer<std::floor>, {Does::Floor}}),
    prefix("ceil", {to_integer<std::ceil>, {Does::Ceiling}}),
    prefix("round", to_integer<std::round>),
    prefix("sqrt", {real_function<std::sqrt>, {Does::SquareRoot}}),
    prefix("exp", kRealFunction<std::exp>),
    prefix("log", {logarithm, {Does::RealFunction, std::log}}),
    prefix("sin", kRealFunction<std::sin>),
    prefix("cos", kRealFunction<std::cos>),
    prefix("tan", kRealFunction<std::tan>),
    prefix("asin", kRealFunction<std::asin>),
    prefix("acos", kRealFunction<std::acos>),
    prefix("atan", kRealFunction<std::atan>),
    prefix("sinh", kRealFunction<std::sinh>),
    prefix("cosh", kRealFunction<std::cosh>),
    prefix("tanh", kRealFunction<std::tanh>),
    infix("atan2", Form::Product, arc_tangent),
    prefix("bit_not", bitwise_not),
    infix("bit_and", Form::Product, bitwise<std::bit_and<>>),
    infix("bit_or", Form::Sum, bitwise<std::bit_or<>>),
    infix("bit_xor", Form::Sum, bitwise<std::bit_xor<>>),
    procedure("whole", "rr", format_whole),
    procedure("fixed", "rrr", format_real<false>),
    procedure("floating", "rrr", format_real<true>),
    procedure("strad", "rr", format_in_radix),
    prefix("random", random_choice),
    procedure("setrandom", "r", set_seed),
};

}  // namespace

constexpr Builtins kNumberBuiltins = kNumberRows;

}  // namespace polysetl::setl
