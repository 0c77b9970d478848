#pragma once

#include <cstdint>
#include <random>

#include "core/value/value.hpp"

// A program that seeds its random numbers should print the same on every machine. The standard
// library's engine gives that guarantee but its distributions do not, so the numbers are brought
// into range here.
namespace polysetl {

class RandomNumbers {
 public:
  void seed(const Value& integer);

  /// From 0 up to, but not including, `bound`, which is positive.
  std::uint64_t below(std::uint64_t bound);
  Value below(const Value& bound);
  /// From 0 up to, but not including, 1.
  double fraction() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

 private:
  std::mt19937_64 engine_;  // NOLINT(cert-msc51-cpp): a run that sets no seed is repeatable
};

}  // namespace polysetl
