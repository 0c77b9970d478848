#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/vm/arguments.hpp"
#include "core/vm/operators.hpp"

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

/// These two are the bodies of routines that only apply one of the core's primitives.
template <Op op>
Value unary_routine(const ArgumentList& call) {
  return apply_unary(call.interpreter.machine(), op, call[0]);
}

template <Op op>
Value binary_routine(const ArgumentList& call) {
  return apply_binary(call.interpreter.machine(), op, call[0], call[1]);
}

/// Refuses a value of a user's kind, which is open only to what compares, stores or prints it.
const Value& of_built_in_type(const ArgumentList& call, std::size_t index);

/// The routines of Newsletter 73 that a program can call by name.
std::span<const RoutineEntry> library_routines();

/// The library's hash code, of 17 bits. The newsletter does not give the function; this one is
/// ours.
std::uint32_t library_hash(const Value& value);

}  // namespace polysetl::cdc
