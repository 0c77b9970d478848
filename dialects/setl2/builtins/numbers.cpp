#include <array>
#include <cmath>

#include "core/value/number.hpp"
#include "dialects/common/runtime/numbers.hpp"
#include "dialects/setl2/builtins/builtin.hpp"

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

constexpr auto kNumberBuiltins = std::to_array<Builtin>({
    {"abs", "r", common::absolute},
    {"sign", "r", common::sign},
    {"even", "r", common::parity<false>},
    {"odd", "r", common::parity<true>},
    {"float", "r", to_float},
    {"fix", "r", to_integer<std::trunc>},
    {"floor", "r", to_integer<std::floor>},
    {"ceil", "r", to_integer<std::ceil>},
    {"sqrt", "r", real_function<std::sqrt>},
    {"exp", "r", real_function<std::exp>},
    {"log", "r", real_function<std::log>},
    {"sin", "r", real_function<std::sin>},
    {"cos", "r", real_function<std::cos>},
    {"tan", "r", real_function<std::tan>},
    {"asin", "r", real_function<std::asin>},
    {"acos", "r", real_function<std::acos>},
    {"atan", "r", real_function<std::atan>},
    {"tanh", "r", real_function<std::tanh>},
    {"atan2", "rr", arc_tangent},
});

}  // namespace

Builtins number_builtins() {
  return kNumberBuiltins;
}

}  // namespace polysetl::setl2
