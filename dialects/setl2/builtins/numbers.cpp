#include <array>
#include <cmath>

#include "core/value/number.hpp"
#include "dialects/setl2/builtins/builtin.hpp"

namespace polysetl::setl2 {
namespace {

Value absolute(Call& call) {
  if (call[0].is_integer()) {
    return integers::absolute(call[0]);
  }
  if (call[0].is_string() && call.string(0).size() == 1) {
    return Value::small(static_cast<unsigned char>(call.string(0)[0]));
  }
  return Value::real(
      std::abs(call.checked(0, call[0].is_real(), "a number or one character").as_real()));
}

Value sign(Call& call) {
  const double number = call.number(0);
  return Value::small(number < 0 ? -1 : static_cast<int>(number > 0));
}

template <bool wants_odd>
Value parity(Call& call) {
  return Value::boolean(integers::is_odd(call.integer(0)) == wants_odd);
}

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
    {"abs", "r", absolute},
    {"sign", "r", sign},
    {"even", "r", parity<false>},
    {"odd", "r", parity<true>},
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
