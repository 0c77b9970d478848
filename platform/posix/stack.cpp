#include "platform/stack.hpp"

#include <pthread.h>
#include <sanitizer/asan_interface.h>
#include <ucontext.h>

#include <exception>

// These are null unless AddressSanitizer is linked in. It has to be told when the stack changes.
#pragma weak __sanitizer_start_switch_fiber
#pragma weak __sanitizer_finish_switch_fiber

namespace polysetl::platform {
namespace {

struct Excursion {
  const std::function<void()>& work;
  std::exception_ptr failure = nullptr;
};

/// `makecontext` cannot pass a pointer to the function that it starts, so it waits here.
constinit thread_local Excursion* next_excursion = nullptr;

void announce_departure(void** saved, const void* bottom, std::size_t size) {
  if (&__sanitizer_start_switch_fiber != nullptr) {
    __sanitizer_start_switch_fiber(saved, bottom, size);
  }
}

void announce_arrival(void* saved, const void** old_bottom, std::size_t* old_size) {
  if (&__sanitizer_finish_switch_fiber != nullptr) {
    __sanitizer_finish_switch_fiber(saved, old_bottom, old_size);
  }
}

void enter_segment() {
  const void* old_bottom = nullptr;
  std::size_t old_size = 0;
  announce_arrival(nullptr, &old_bottom, &old_size);
  Excursion& excursion = *next_excursion;
  try {
    excursion.work();
  } catch (...) {
    // An exception cannot unwind from one stack into another.
    excursion.failure = std::current_exception();
  }
  announce_departure(nullptr, old_bottom, old_size);
}

}  // namespace

std::uintptr_t bottom_of_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
    constexpr std::size_t kAssumedRoom = std::size_t{1} << 20;
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - kAssumedRoom;
  }
  void* bottom = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(bottom);
}

void run_on_stack(const Mapping& segment, const std::function<void()>& work) {
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = segment.start();
  callee.uc_stack.ss_size = segment.size();
  callee.uc_link = &caller;
  makecontext(&callee, enter_segment, 0);
  Excursion excursion{work};
  next_excursion = &excursion;
  void* saved = nullptr;
  announce_departure(&saved, segment.start(), segment.size());
  swapcontext(&caller, &callee);
  next_excursion = nullptr;
  announce_arrival(saved, nullptr, nullptr);
  if (excursion.failure) {
    std::rethrow_exception(excursion.failure);
  }
}

}  // namespace polysetl::platform
