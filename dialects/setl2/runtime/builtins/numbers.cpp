#include <cmath>

#include "core/value/number.hpp"
#include "dialects/common/runtime/numbers.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

namespace polysetl::setl2 {
namespace {

Value to_float(Call& call) {
  return finite_real(to_real(call.integer(0)));
}

template <double (*round)(double)>
Value to_integer(Call& call) {
  constexpr double kLargestExact = 0x1p53;
  const double number = call.checked(0, call[0].is_real(), "a real").as_real();
  if (std::abs(number) >= kLargestExact) {
    throw Fault(Fault::Code::InexactInteger,
                "this real is too large to be exact to the units place", {{"real", call[0]}});
  }
  return integers::from_real(round(number));
}

template <double (*function)(double)>
Value real_function(Call& call) {
  const double result = function(call.number(0));
  if (!std::isfinite(result)) {
    throw Fault(Fault::Code::NotFinite, "the result is not a real number", {{"argument", call[0]}});
  }
  return Value::real(result);
}

Value arc_tangent(Call& call) {
  return finite_real(std::atan2(call.number(0), call.number(1)));
}

using Does = Intrinsic::Kind;

template <double (*function)(double)>
constexpr common::Body<Runtime> kRealFunction = {real_function<function>,
                                                 {Does::RealFunction, function}};

constexpr auto kNumberRows = std::to_array<Builtin>({
    {"abs", "r", {common::absolute, {Does::Absolute}}},
    {"sign", "r", common::sign},
    {"even", "r", {common::parity<false>, {Does::Even}}},
    {"odd", "r", {common::parity<true>, {Does::Odd}}},
    {"float", "r", {to_float, {Does::ToReal}}},
    {"fix", "r", {to_integer<std::trunc>, {Does::Truncate}}},
    {"floor", "r", {to_integer<std::floor>, {Does::Floor}}},
    {"ceil", "r", {to_integer<std::ceil>, {Does::Ceiling}}},
    {"sqrt", "r", {real_function<std::sqrt>, {Does::SquareRoot}}},
    {"exp", "r", kRealFunction<std::exp>},
    {"log", "r", kRealFunction<std::log>},
    {"sin", "r", kRealFunction<std::sin>},
    {"cos", "r", kRealFunction<std::cos>},
    {"tan", "r", kRealFunction<std::tan>},
    {"asin", "r", kRealFunction<std::asin>},
    {"acos", "r", kRealFunction<std::acos>},
    {"atan", "r", kRealFunction<std::atan>},
    {"tanh", "r", kRealFunction<std::tanh>},
    {"atan2", "rr", arc_tangent},
});

}  // namespace

constexpr Builtins kNumberBuiltins = kNumberRows;

}  // namespace polysetl::setl2
