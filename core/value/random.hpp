#pragma once

#include <cstdint>
#include <random>

#include "core/value/value.hpp"

namespace polysetl {

/// Random numbers that are the same for a seed on every machine. The standard library's engine is,
/// but its distributions are not.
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
