#pragma once

#include <cstdint>
#include <vector>

#include "core/value/value.hpp"

namespace polysetl::compat {

/// The hash by which the original SETL2 system arranges its sets, on x86-64. It is far too weak for
/// look-ups, and is used only for order.
class WeakHash {
 public:
  std::int64_t operator()(const Value& value);

 private:
  /// A nested value's hash, remembered by its address and its strong hash.
  struct Remembered {
    const Object* object = nullptr;
    std::uint32_t strong_hash = 0;
    std::int64_t weak_hash = 0;
  };

  std::int64_t of_parts(const Value& whole, Values parts);

  std::vector<Remembered> remembered_;
};

}  // namespace polysetl::compat
