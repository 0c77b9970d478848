#pragma once

#include <cstddef>
#include <cstdint>

#include "platform/memory.hpp"

namespace polysetl::native {

/// The pages that hold machine code. None is ever both writable and executable: a page is made
/// writable for the length of one write, while no machine code is running.
///
/// It is one block, so any two pieces of code can reach each other with a 32-bit jump. Code is
/// never freed, and once the block is full no more is compiled.
class CodeMemory {
 public:
  /// Sets aside so many bytes. Yields null if they are not to be had.
  std::uint8_t* reserve(std::size_t size) {
    if (size > kBytes - used_) {
      return nullptr;
    }
    std::uint8_t* const start = static_cast<std::uint8_t*>(block_.start()) + used_;
    used_ += (size + kAlignment - 1) / kAlignment * kAlignment;
    return start;
  }

 private:
  static constexpr std::size_t kBytes = std::size_t{8} << 20;
  static constexpr std::size_t kAlignment = 32;

  platform::Mapping block_{kBytes, kBytes};
  std::size_t used_ = 0;
};

}  // namespace polysetl::native
