#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/vm/arguments.hpp"

namespace polysetl::cdc {

/// A native that needs nothing but its arguments.
struct RoutineEntry {
  std::string_view name;
  std::uint32_t least;
  std::uint32_t most;
  Value (*body)(const ArgumentList&);
  bool calls_back = false;

  [[nodiscard]] Native bind() const {
    Native native(std::string(name), least, most,
                  [run = body](Interpreter& interpreter, Arguments values) {
                    return run(ArgumentList(interpreter, values));
                  });
    native.calls_back = calls_back;
    return native;
  }
};

/// The routines of Newsletter 73 that a program can call by name.
std::span<const RoutineEntry> library_routines();

/// The library's hash code, of 17 bits. The newsletter does not give the function; this one is
/// ours.
std::uint32_t library_hash(const Value& value);

}  // namespace polysetl::cdc
