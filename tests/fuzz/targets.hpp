#pragma once

#include <span>
#include <string_view>

namespace polysetl::testing {

/// Must return for any bytes. It yields whether it took them as valid.
struct FuzzTarget {
  std::string_view name;
  bool (*run)(std::string_view bytes);
};

std::span<const FuzzTarget> fuzz_targets();

}  // namespace polysetl::testing
