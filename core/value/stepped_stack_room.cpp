#include <utility>

#include "core/value/stack_room.hpp"
#include "platform/polling.hpp"

// This takes the place of stack_room.cpp in WebAssembly, where a program cannot tell how much stack
// is left. So the floor is always one short step away, and the platform is asked at each step.
namespace polysetl::detail {

void run_with_more_stack(const std::function<void()>& work) {
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (stack_floor == UINTPTR_MAX) {
    // Any engine has this much to begin with, so ordinary programs never need to ask.
    constexpr std::size_t kFirstStep = std::size_t{12} << 10;
    stack_floor = here - kFirstStep;
    return work();
  }
  struct Step {
    std::uintptr_t old_floor;
    ~Step() { stack_floor = old_floor; }
  };
  const Step step{std::exchange(stack_floor, here - platform::stack_step())};
  platform::run_deeper(work);
}

}  // namespace polysetl::detail
