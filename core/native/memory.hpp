#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/value/mapping.hpp"

namespace polysetl::native {

/// The pages that hold machine code. None is ever both writable and executable: a page is made
/// writable for the length of one write, while no machine code is running.
///
/// It is one block, so any two pieces of code can reach each other with a 32-bit jump. Code is
/// never freed, and once the block is full no more is compiled.
class CodeMemory {
 public:
  CodeMemory() : block_(kBytes, kBytes) {}

  /// Sets aside so many bytes. Null if they are not to be had.
  std::uint8_t* reserve(std::size_t size);
  /// False if the system refuses.
  [[nodiscard]] static bool write(std::uint8_t* to, std::span<const std::uint8_t> bytes);

 private:
  static constexpr std::size_t kBytes = std::size_t{8} << 20;

  Mapping block_;
  std::size_t used_ = 0;
};

}  // namespace polysetl::native
