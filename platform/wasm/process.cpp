#include "platform/process.hpp"

// A module cannot start a process, so nothing in the WebAssembly build uses `Process`.
namespace polysetl::platform {

bool wait_patiently(int descriptor, Direction direction, const Patience& patience) {
  constexpr std::chrono::milliseconds kGlance(100);
  bool is_ready = false;
  while (!is_ready && patience()) {
    is_ready = wait_until_ready(descriptor, direction, kGlance);
  }
  return is_ready;
}

std::size_t usable_cores() {
  return 1;
}

}  // namespace polysetl::platform
