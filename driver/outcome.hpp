#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include "core/source/diagnostic.hpp"

namespace polysetl {
class Dialect;
}  // namespace polysetl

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

enum class Ending : std::uint8_t {
  Finished,
  Error,
  OutOfTime,
  OutOfMemory,
  TooMuchOutput,
  /// It tried something that the sandbox does not allow.
  Refused,
};

struct Outcome {
  ExitStatus status = kSuccess;
  /// Why it failed, if it did.
  std::vector<Diagnostic> errors = {};
  Ending ending = Ending::Finished;
};

/// A source's name, and the dialect that the source was taken for.
struct TakenFile {
  std::string name;
  const Dialect* dialect;
};

/// Ends a command because the user pressed Ctrl-C.
class Interrupted : public std::exception {};

}  // namespace polysetl::driver
