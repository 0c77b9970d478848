#pragma once

#include <gmp.h>

#include <cstddef>
#include <type_traits>

#include "core/value/value.hpp"

namespace polysetl::setl {

/// The numbers behind `random`. They come from GMP's generator, as GNU SETL's do, so that a program
/// prints the same numbers on both for the same seed or for none.
class Random {
 public:
  Random() { gmp_randinit_default(&state_); }
  Random(const Random&) = delete;
  Random& operator=(const Random&) = delete;
  ~Random() { gmp_randclear(&state_); }

  void seed(const Value& integer);
  /// From 0 up to, but not including, `bound`, which is positive.
  Value integer_below(const Value& bound);
  std::size_t index_below(std::size_t bound);
  /// From 0 up to, but not including, 1.
  double fraction();

 private:
  std::remove_extent_t<gmp_randstate_t> state_{};
};

}  // namespace polysetl::setl
