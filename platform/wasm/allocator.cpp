#include "platform/allocator.hpp"

#include <cstdlib>

#include "platform/polling.hpp"

namespace polysetl::platform {

/// One instruction may work for a long time on a large set, but it allocates as it goes. So this is
/// a good place to notice a time limit.
void* allocate_block(std::size_t bytes) noexcept {
  constexpr std::size_t kBytesBetweenPolls = std::size_t{1} << 20;
  static std::size_t bytes_since_poll = 0;
  bytes_since_poll += bytes;
  if (bytes_since_poll > kBytesBetweenPolls) {
    bytes_since_poll = 0;
    poll_signals();
  }
  return std::malloc(bytes);
}

void free_block(void* block) noexcept {
  std::free(block);
}

}  // namespace polysetl::platform
