#include <emscripten/emscripten.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <cstdint>
#include <ctime>
#include <span>

#include "platform/wasm/host.hpp"

// Clocks and random seeds pass through the host, which can then make a run repeat exactly. See
// standard_streams.cpp for how these functions replace those of the C library.
namespace polysetl::platform {
namespace {

/// Whole milliseconds are enough for every dialect, and keep the host's record of them short.
std::int64_t observed_milliseconds(double reading) {
  return static_cast<std::int64_t>(host_observe(std::floor(reading)));
}

std::int64_t milliseconds_since_1970() {
  return observed_milliseconds(host_date());
}

const double start_of_instance = emscripten_get_now();

/// A browser does not tell processor time, so this stands for that too.
std::int64_t milliseconds_since_start() {
  return observed_milliseconds(emscripten_get_now() - start_of_instance);
}

}  // namespace

extern "C" {

decltype(getentropy) __real_getentropy;

int __wrap_clock_gettime(clockid_t clock, timespec* time) {
  const std::int64_t now =
      clock == CLOCK_REALTIME ? milliseconds_since_1970() : milliseconds_since_start();
  *time = {now / 1000, now % 1000 * 1'000'000};
  return 0;
}

std::time_t __wrap_time(std::time_t* copy) {
  const std::time_t now = milliseconds_since_1970() / 1000;
  if (copy != nullptr) {
    *copy = now;
  }
  return now;
}

std::clock_t __wrap_clock() {
  return static_cast<std::clock_t>(milliseconds_since_start() * (CLOCKS_PER_SEC / 1000));
}

int __wrap_getrusage(int who, rusage* usage) {
  const std::int64_t used = who == RUSAGE_SELF ? milliseconds_since_start() : 0;
  *usage = {};
  usage->ru_utime = {used / 1000, static_cast<suseconds_t>(used % 1000 * 1000)};
  return 0;
}

int __wrap_getentropy(void* buffer, std::size_t size) {
  const int result = __real_getentropy(buffer, size);
  for (std::uint8_t& byte : std::span(static_cast<std::uint8_t*>(buffer), size)) {
    byte = static_cast<std::uint8_t>(host_observe(byte));
  }
  return result;
}
}

}  // namespace polysetl::platform
