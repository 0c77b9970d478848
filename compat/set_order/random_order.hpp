#pragma once

#include <cstdint>
#include <memory>

#include "core/vm/set_order.hpp"

namespace polysetl::compat {

/// Shuffles loops and choices, to show up a program that depends on their order. The order depends
/// on nothing but the seed and the members. Sets still print sorted.
std::unique_ptr<SetOrder> make_random_order(std::uint64_t seed);

}  // namespace polysetl::compat
