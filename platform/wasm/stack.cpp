#include "platform/stack.hpp"

#include <emscripten/emscripten.h>
#include <emscripten/stack.h>

#include <exception>
#include <utility>

#include "platform/polling.hpp"
#include "platform/wasm/host.hpp"

// A module has two stacks. The one in its own memory holds the variables whose addresses are taken,
// and is large. The engine's holds the calls, may be as small as 500 KB, and cannot be seen. Since
// the two grow together, the host is asked about the second each time the first has grown by a
// step. Some engines can then supply a fresh stack, and the others can say whether there is room.
namespace polysetl::platform {
namespace {

/// The most of the module's stack that code may use between two checks, library calls included.
constexpr std::size_t kStackMargin = std::size_t{512} << 10;

struct Excursion {
  const std::function<void()>& work;
  std::exception_ptr failure = nullptr;
  bool has_ended = false;
};

Excursion* next_excursion = nullptr;

void run_on_fresh_stack(const std::function<void()>& work) {
  Excursion excursion{work};
  next_excursion = &excursion;
  host_switch_stack();
  if (!excursion.has_ended) {
    // The engine or the host cut the work short, so nothing here can be trusted any more.
    __builtin_trap();
  }
  if (excursion.failure) {
    std::rethrow_exception(excursion.failure);
  }
}

/// A loop may cross the same boundary millions of times, and need not ask each time.
bool was_just_asked_near(std::uintptr_t here) {
  static std::uintptr_t last_asked = 0;
  const std::size_t slack = stack_step() / 2;
  if (here + slack > last_asked && here < last_asked + slack) {
    return true;
  }
  last_asked = here;
  return false;
}

}  // namespace

extern "C" EMSCRIPTEN_KEEPALIVE void polysetl_continue_on_fresh_stack() {
  Excursion& excursion = *std::exchange(next_excursion, nullptr);
  try {
    excursion.work();
  } catch (...) {
    // An exception cannot unwind from one stack into another.
    excursion.failure = std::current_exception();
  }
  excursion.has_ended = true;
}

/// A call may take thirty times as much of the engine's stack as of the module's. A step must then
/// fit twice into a fresh stack of about 1 MB, or into the 128 KB that the host looks for.
std::size_t stack_step() {
  static const std::size_t step = host_can_switch_stack() ? 16 << 10 : 2 << 10;
  return step;
}

void run_deeper(const std::function<void()>& work) {
  if (emscripten_stack_get_free() < kStackMargin) {
    throw StackExhausted();
  }
  if (was_just_asked_near(emscripten_stack_get_current())) {
    work();
  } else if (!host_stack_has_room()) {
    throw StackExhausted();
  } else if (host_can_switch_stack()) {
    run_on_fresh_stack(work);
  } else {
    work();
  }
}

}  // namespace polysetl::platform
