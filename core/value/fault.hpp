#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "core/value/value.hpp"

// An operation that cannot be carried out throws a `Fault`. Its message is for people, and may be
// reworded at any time. Code that must tell faults apart reads the cause or the code instead.
namespace polysetl {

/// An operation that failed. It knows no place and no dialect: the machine adds the place, has the
/// dialect word it, and passes it on as a `RunError`.
class Fault : public std::exception {
 public:
  /// The broad kind of a fault.
  enum class Cause : std::uint8_t { WrongType, WrongValue, Limit, Other };

  /// Exactly what went wrong. Each code belongs to one cause, and the comments list the operands.
  enum class Code : std::uint8_t {
    /// Nothing needs to tell this fault from others of its cause.
    Unspecified,

    WrongOperands,  // the one or two operands of the operator
    NotACondition,  // the value
    NotIterable,    // the value
    NotATuple,      // the value that was to be taken apart
    NotCallable,    // the value

    DivisionByZero,   // the dividend and the divisor
    NotFinite,        // perhaps the argument
    InexactInteger,   // the real that was to be converted
    NotAMap,          // a member that is not a pair, and the set
    IndexOutOfRange,  // the whole, the index, and perhaps the new part
    SliceOutOfRange,  // the whole, one or two indices, and perhaps the new part

    OutOfMemory,
  };

  /// A value to show beside the message, and the part that it played, such as "index".
  struct Operand {
    std::string role;
    Value value;
  };

  Fault(Cause cause, std::string message, std::vector<Operand> operands = {})
      : cause(cause), message(std::move(message)), operands(std::move(operands)) {}
  Fault(Code code, std::string message, std::vector<Operand> operands = {})
      : cause(cause_of(code)),
        code(code),
        message(std::move(message)),
        operands(std::move(operands)) {}
  explicit Fault(std::string message) : Fault(Cause::Other, std::move(message)) {}

  [[nodiscard]] const char* what() const noexcept override { return message.c_str(); }

  Cause cause;
  Code code = Code::Unspecified;
  std::string message;
  std::vector<Operand> operands;

 private:
  static constexpr Cause cause_of(Code code) {
    switch (code) {
      case Code::WrongOperands:
      case Code::NotACondition:
      case Code::NotIterable:
      case Code::NotATuple:
      case Code::NotCallable:
        return Cause::WrongType;
      case Code::DivisionByZero:
      case Code::NotFinite:
      case Code::InexactInteger:
      case Code::NotAMap:
      case Code::IndexOutOfRange:
      case Code::SliceOutOfRange:
        return Cause::WrongValue;
      case Code::OutOfMemory:
        return Cause::Limit;
      case Code::Unspecified:
        break;
    }
    return Cause::Other;
  }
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
