#pragma once

#include <algorithm>
#include <exception>

#include "core/source/diagnostic.hpp"
#include "core/value/fault.hpp"

// The two ways in which a run ends early, as its caller sees them. Neither holds a value, so both
// may outlive the interpreter.
namespace polysetl {

/// An error in a running program, with its place and call stack.
class RunError : public Error {
 public:
  RunError(Diagnostic diagnostic, bool is_imposed)
      : Error(std::move(diagnostic)), is_imposed_(is_imposed) {}
  RunError(Diagnostic diagnostic, bool is_imposed, const Fault& fault)
      : Error(std::move(diagnostic)),
        is_imposed_(is_imposed),
        code_(fault.code),
        has_undefined_operand_(
            std::ranges::any_of(fault.operands, &Value::is_undefined, &Fault::Operand::value)) {}

  /// The run was stopped from outside, by a limit or by the user, so no more of it may run.
  [[nodiscard]] bool is_imposed() const { return is_imposed_; }
  [[nodiscard]] Fault::Code code() const { return code_; }
  /// Whether the operation that failed was given the undefined value.
  [[nodiscard]] bool has_undefined_operand() const { return has_undefined_operand_; }

  /// The same error, with another report.
  [[nodiscard]] RunError reworded(Diagnostic diagnostic) const {
    RunError error = *this;
    static_cast<Error&>(error) = Error(std::move(diagnostic));
    return error;
  }

 private:
  bool is_imposed_;
  Fault::Code code_ = Fault::Code::Unspecified;
  bool has_undefined_operand_ = false;
};

/// Ends a run without an error.
class Halt : public std::exception {
 public:
  Halt() = default;
  explicit Halt(int status) : status(status) {}

  /// The exit status that the program asks for.
  int status = 0;
};

}  // namespace polysetl
