#pragma once

#include <exception>

namespace polysetl::driver {

/// A program may also stop with a status of its own.
enum ExitStatus : int {
  kSuccess = 0,
  /// A run-time error, or a difference between programs.
  kFailure = 1,
  /// An error in a source or the command line.
  kBadInput = 2,
  kInterrupted = 130,
};

/// Ends a command because the user pressed Ctrl-C.
class Interrupted : public std::exception {};

}  // namespace polysetl::driver
