#pragma once

#include <cstdint>
#include <functional>
#include <type_traits>

// Lets plain recursion go as deep as memory allows. When the C++ stack runs low, the work carries
// on in a fresh segment, so walks over nested values and trees need no explicit stack.
namespace polysetl {
namespace detail {

/// It starts at the top of memory, so that the first check finds the real value.
inline constinit thread_local std::uintptr_t stack_floor = UINTPTR_MAX;

void run_with_more_stack(const std::function<void()>& work);

template <class Work>
[[gnu::noinline]] auto call_with_more_stack(Work& work) {
  if constexpr (std::is_void_v<decltype(work())>) {
    run_with_more_stack(std::ref(work));
  } else {
    decltype(work()) result{};
    run_with_more_stack([&] { result = work(); });
    return result;
  }
}

}  // namespace detail

template <class Work>
auto with_stack_room(Work work) {
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (here < detail::stack_floor) [[unlikely]] {
    return detail::call_with_more_stack(work);
  }
  return work();
}

}  // namespace polysetl
