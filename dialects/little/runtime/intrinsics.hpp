#pragma once

#include <span>
#include <string_view>

#include "core/vm/function.hpp"

// The routines that the interpreter provides, because LITTLE as we know it cannot write a line or
// stop a run. A deck can call those whose names are in capitals, and the library can call them all.
namespace polysetl::little {

struct Runtime;

struct Intrinsic {
  std::string_view name;
  /// A letter for each: `w` for a word that is passed by value, and `r` for a reference.
  std::string_view parameters;
  Value (*body)(Runtime&, Interpreter&, Arguments);
  bool is_function = false;

  [[nodiscard]] bool takes_word(std::size_t index) const {
    return index < parameters.size() && parameters[index] == 'w';
  }
};

std::span<const Intrinsic> intrinsics();

/// The intrinsic that calls the subroutine with a given number. The lowering makes those calls,
/// and its body is reached only for a number that no subroutine has.
constexpr std::string_view kCallCode = "call_code";

}  // namespace polysetl::little
