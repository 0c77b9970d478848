#pragma once

#include <cmath>

#include "core/value/number.hpp"
#include "core/vm/arguments.hpp"
#include "core/vm/loops.hpp"

// The built-ins on numbers, and ranges of them, that SETL and SETL2 agree on.
namespace polysetl::common {

/// Of a character, it is the code.
inline Value absolute(ArgumentList& call) {
  if (call[0].is_integer()) {
    return integers::absolute(call[0]);
  }
  if (call[0].is_string() && call.string(0).size() == 1) {
    return Value::small(static_cast<unsigned char>(call.string(0)[0]));
  }
  return Value::real(
      std::abs(call.checked(0, call[0].is_real(), "a number or one character").as_real()));
}

inline Value negated(const Value& number) {
  return number.is_real() ? Value::real(-number.as_real()) : integers::negate(number);
}

inline Value sign(ArgumentList& call) {
  const double number = call.number(0);
  return Value::small(number < 0 ? -1 : static_cast<int>(number > 0));
}

template <bool wants_odd>
Value parity(ArgumentList& call) {
  return Value::boolean(integers::is_odd(call.integer(0)) == wants_odd);
}

/// The arguments are the first value, the last and the step.
template <bool is_set>
Value make_range(ArgumentList& call) {
  Value* const state = call.values.data();
  start_count(call.interpreter.machine(), state);
  std::size_t count = 0;
  if (integers::sign(state[2]) != 0) {
    const Value steps = integers::divide(integers::subtract(state[1], state[0]), state[2]);
    if (integers::sign(steps) > 0) {
      count = steps.is_small() ? steps.as_small() : Value::kMaxSmall;
    }
  }
  Value range = is_set ? Set::make(count) : Tuple::reserve(count);
  for (; count > 0; --count) {
    state[0] = integers::add(state[0], state[2]);
    (is_set ? Set::add_new : tuples::push)(range, state[0]);
  }
  return range;
}

}  // namespace polysetl::common
