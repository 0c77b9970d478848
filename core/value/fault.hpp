#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "core/value/value.hpp"

namespace polysetl {

/// An operation that failed. It knows no place and no dialect: the machine adds the place, has the
/// dialect word it, and passes it on as a `RunError`.
class Fault : public std::exception {
 public:
  enum class Cause : std::uint8_t { WrongType, WrongValue, Limit, Other };

  struct Operand {
    std::string role;
    Value value;
  };

  Fault(Cause cause, std::string message, std::vector<Operand> operands = {})
      : cause(cause), message(std::move(message)), operands(std::move(operands)) {}
  explicit Fault(std::string message) : Fault(Cause::Other, std::move(message)) {}

  [[nodiscard]] const char* what() const noexcept override { return message.c_str(); }

  Cause cause;
  std::string message;
  std::vector<Operand> operands;
};

inline Fault wrong_type(std::string message, std::vector<Fault::Operand> operands = {}) {
  return {Fault::Cause::WrongType, std::move(message), std::move(operands)};
}

inline Fault wrong_value(std::string message, std::vector<Fault::Operand> operands = {}) {
  return {Fault::Cause::WrongValue, std::move(message), std::move(operands)};
}

/// The most components, bytes or members that one value can have.
constexpr std::size_t kMaxLength = (std::size_t{1} << 31) - 1;

[[noreturn]] inline void fail_too_long() {
  throw Fault(Fault::Cause::Limit,
              "the result would be too large: a set, tuple or string holds "
              "at most " +
                  std::to_string(kMaxLength) + " items");
}

}  // namespace polysetl
