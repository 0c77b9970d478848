#pragma once

#include <exception>

#include "core/source/diagnostic.hpp"

namespace polysetl {

/// An error in a running program, with its place and call stack.
class RunError : public Error {
 public:
  RunError(Diagnostic diagnostic, bool is_imposed)
      : Error(std::move(diagnostic)), is_imposed_(is_imposed) {}

  /// The run was stopped from outside, by a limit or by the user, so no more of it may run.
  [[nodiscard]] bool is_imposed() const { return is_imposed_; }

 private:
  bool is_imposed_;
};

/// Ends a run without an error.
class Halt : public std::exception {};

}  // namespace polysetl
