#pragma once

#include <cstdint>
#include <vector>

#include "core/value/set.hpp"

namespace polysetl::compat {

/// The hash by which the original SETL2 system arranges its sets, on x86-64. It is far too weak for
/// look-ups, and is used only for order.
class WeakHash {
 public:
  /// Whether `value` is one of the integers that are their own hashes, and so never tie.
  static bool is_unique(const Value& value) {
    constexpr std::int64_t kLongestShort = (std::int64_t{1} << 31) - 1;
    return value.is_small() && value.as_small() >= -kLongestShort;
  }

  std::int64_t operator()(const Value& value) {
    return is_unique(value) ? value.as_small() : of_other(value);
  }

 private:
  /// An object's hash, remembered by its address and its strong hash.
  struct Remembered {
    const Object* object = nullptr;
    std::uint32_t strong_hash = 0;
    std::int64_t weak_hash = 0;
  };

  std::int64_t of_other(const Value& value);
  /// For a tuple, set or record.
  std::int64_t of_parts(const Value& whole);
  std::int64_t combine(Values parts);
  /// For one of those, or a long string.
  std::int64_t remembered(const Value& value);
  std::int64_t remember(const Value& value);
  Remembered& entry_for(std::uint32_t strong_hash);

  /// Its size is a power of two.
  std::vector<Remembered> remembered_ = std::vector<Remembered>(64);
  std::size_t misses_ = 0;
};

}  // namespace polysetl::compat
