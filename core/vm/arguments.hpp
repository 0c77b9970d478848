#pragma once

#include <string_view>

#include "core/value/set.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/interpreter.hpp"

// A native receives plain values, and has to check their types itself. This wrapper does the
// checking as it fetches each one, so that a native's body is only its work, and every dialect
// words a wrong argument in the same way.
namespace polysetl {

/// The arguments of a native. Each getter throws a `Fault` if its argument has another type.
class ArgumentList {
 public:
  ArgumentList(Interpreter& interpreter, Arguments values)
      : interpreter(interpreter), values(values) {}

  Value& operator[](std::size_t index) const { return values[index]; }
  [[nodiscard]] std::size_t size() const { return values.size(); }

  [[nodiscard]] std::string_view string(std::size_t index) const {
    return checked(index, values[index].is_string(), "a string").as_string();
  }
  [[nodiscard]] const Value& integer(std::size_t index) const {
    return checked(index, values[index].is_integer(), "an integer");
  }
  [[nodiscard]] const Tuple& tuple(std::size_t index) const {
    return checked(index, values[index].is_tuple(), "a tuple").as<Tuple>();
  }
  [[nodiscard]] const Set& set(std::size_t index) const {
    return checked(index, values[index].is_set(), "a set").as<Set>();
  }
  [[nodiscard]] const Value& procedure(std::size_t index) const {
    return checked(index, values[index].is_procedure(), "a procedure");
  }
  /// An integer or a real.
  [[nodiscard]] double number(std::size_t index) const;
  /// An integer from `least` up. One that is too long for a word comes back as the largest small
  /// one.
  [[nodiscard]] std::size_t count(std::size_t index, std::int64_t least = 0) const;

  /// `wanted` completes "must be".
  const Value& checked(std::size_t index, bool is_right,
                       std::string_view wanted) const {  // NOLINT(*-nodiscard)
    if (!is_right) [[unlikely]] {
      fail_type(index, wanted);
    }
    return values[index];
  }
  [[noreturn]] void fail_type(std::size_t index, std::string_view wanted) const;
  [[noreturn]] void fail_value(std::size_t index, std::string_view wanted) const;

  Interpreter& interpreter;
  Arguments values;
};

}  // namespace polysetl
