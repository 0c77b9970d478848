// The entry point for libFuzzer. POLYSETL_FUZZ_TARGET names the target.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "fuzz/targets.hpp"

namespace {

const polysetl::testing::FuzzTarget& chosen_target() {
  const char* name = std::getenv("POLYSETL_FUZZ_TARGET");
  const auto targets = polysetl::testing::fuzz_targets();
  const auto found =
      std::ranges::find(targets, name != nullptr ? name : "", &polysetl::testing::FuzzTarget::name);
  return found != targets.end()
             ? *found
             : throw std::invalid_argument("POLYSETL_FUZZ_TARGET names no target");
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const polysetl::testing::FuzzTarget& target = chosen_target();
  target.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
