#include "core/value/stack_room.hpp"

#include <pthread.h>
#include <sanitizer/asan_interface.h>
#include <ucontext.h>

#include <exception>
#include <memory>
#include <utility>

#include "core/value/heap.hpp"
#include "core/value/mapping.hpp"

// Null unless AddressSanitizer is linked in. It has to be told when the stack changes.
#pragma weak __sanitizer_start_switch_fiber
#pragma weak __sanitizer_finish_switch_fiber

namespace polysetl::detail {
namespace {

constexpr std::size_t kSegmentBytes = std::size_t{4} << 20;
/// The most that code may use between two checks, library calls included.
constexpr std::size_t kMarginBytes = std::size_t{512} << 10;

struct Excursion {
  const std::function<void()>* work = nullptr;
  std::exception_ptr failure = nullptr;
};

constinit thread_local Excursion* current_excursion = nullptr;
/// Kept so that work which hovers at a segment's edge does not map one for every call.
thread_local std::unique_ptr<Mapping> spare_segment;

std::uintptr_t floor_of_thread_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - kMarginBytes;
  }
  void* bottom = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(bottom) + kMarginBytes;
}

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
  Excursion& excursion = *current_excursion;
  try {
    (*excursion.work)();
  } catch (...) {
    // An exception cannot unwind from one stack into another.
    excursion.failure = std::current_exception();
  }
  announce_departure(nullptr, old_bottom, old_size);
}

void switch_to(const Mapping& segment) {
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = segment.start();
  callee.uc_stack.ss_size = segment.size();
  callee.uc_link = &caller;
  makecontext(&callee, enter_segment, 0);
  void* saved = nullptr;
  announce_departure(&saved, segment.start(), segment.size());
  swapcontext(&caller, &callee);
  announce_arrival(saved, nullptr, nullptr);
}

}  // namespace

void run_with_more_stack(const std::function<void()>& work) {
  if (stack_floor == UINTPTR_MAX) {
    stack_floor = floor_of_thread_stack();
    work();
    return;
  }
  std::unique_ptr<Mapping> segment = std::move(spare_segment);
  if (!segment) {
    segment = std::make_unique<Mapping>(kSegmentBytes, kSegmentBytes);
  }
  charge_heap(kSegmentBytes);
  const std::uintptr_t old_floor =
      std::exchange(stack_floor, reinterpret_cast<std::uintptr_t>(segment->start()) + kMarginBytes);
  Excursion excursion{&work};
  current_excursion = &excursion;
  switch_to(*segment);
  current_excursion = nullptr;
  stack_floor = old_floor;
  refund_heap(kSegmentBytes);
  spare_segment = std::move(segment);
  if (excursion.failure) {
    std::rethrow_exception(excursion.failure);
  }
}

}  // namespace polysetl::detail
