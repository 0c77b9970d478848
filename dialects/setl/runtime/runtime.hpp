#pragma once

#include <chrono>
#include <string>

#include "core/dialect.hpp"
#include "dialects/setl/runtime/patterns.hpp"
#include "dialects/setl/runtime/random.hpp"
#include "dialects/setl/runtime/streams.hpp"

namespace polysetl::setl {

/// What the built-ins and operators of one program share.
struct Runtime {
  Runtime(Interpreter& interpreter, const Settings& settings)
      : interpreter(interpreter), settings(settings), files(interpreter, settings.host) {}

  Interpreter& interpreter;
  const Settings& settings;
  Streams files;
  Patterns patterns;
  Random random;

  /// The program's `intslash`, which makes `/` drop the fraction between integers.
  bool divides_integers = false;
  std::string program_name = "setl";
  /// The system's number for the error that `last_error` describes, or 0.
  int last_error = 0;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

}  // namespace polysetl::setl
