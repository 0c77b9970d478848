#include "dialects/setl2/syntax/literals.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/value/number.hpp"

namespace polysetl::setl2 {
namespace {

std::optional<double> based_real(const NumberParts& parts, int base, const Value& digits) {
  const std::optional<double> exponent = parts.exponent.empty() ? 0 : parse_real(parts.exponent);
  if (!exponent) {
    return std::nullopt;
  }
  const long double scale = std::pow(static_cast<long double>(base),
                                     *exponent - static_cast<long double>(parts.fraction.size()));
  const auto number = static_cast<double>(to_real(digits) * scale);
  return std::isfinite(number) ? std::optional(number) : std::nullopt;
}

}  // namespace

Literal evaluate_number(const NumberParts& parts) {
  int base = 10;
  if (!parts.base.empty()) {
    const Value given = *integers::parse(parts.base);
    if (!given.is_small() || given.as_small() < 2 || given.as_small() > 36) {
      return {{}, "a base must be from 2 to 36"};
    }
    base = static_cast<int>(given.as_small());
  }
  const std::optional<Value> digits = integers::parse(parts.whole + parts.fraction, base);
  if (!digits) {
    return {{}, fmt::format("this is not a number in base {}", base)};
  }
  if (parts.fraction.empty()) {
    return {*digits};
  }
  const std::string exponent = parts.exponent.empty() ? "0" : parts.exponent;
  const std::optional<double> number =
      base == 10 ? parse_real(fmt::format("0{}.{}e{}", parts.whole, parts.fraction, exponent))
                 : based_real(parts, base, *digits);
  return number ? Literal{Value::real(*number)}
                : Literal{{}, "this number is too large for a real"};
}

}  // namespace polysetl::setl2
