#include "core/native/memory.hpp"

#include <sys/mman.h>

#include <algorithm>

namespace polysetl::native {

std::uint8_t* CodeMemory::reserve(std::size_t size) {
  constexpr std::size_t kAlignment = 32;
  if (size > kBytes - used_) {
    return nullptr;
  }
  std::uint8_t* const start = static_cast<std::uint8_t*>(block_.start()) + used_;
  used_ += (size + kAlignment - 1) / kAlignment * kAlignment;
  return start;
}

bool CodeMemory::write(std::uint8_t* to, std::span<const std::uint8_t> bytes) {
  constexpr std::size_t kPageBytes = 4096;
  const std::size_t before = reinterpret_cast<std::uintptr_t>(to) % kPageBytes;
  if (mprotect(to - before, before + bytes.size(), PROT_READ | PROT_WRITE) != 0) {
    return false;
  }
  std::ranges::copy(bytes, to);
  return mprotect(to - before, before + bytes.size(), PROT_READ | PROT_EXEC) == 0;
}

}  // namespace polysetl::native
