#pragma once

#include <memory>

#include "core/vm/set_order.hpp"

namespace polysetl::compat {

/// GNU SETL's order. Types come as atoms, truth values, integers, reals, sets, strings, tuples and
/// then all others. Numbers go by value and strings by bytes. Sets and tuples go by size, and then
/// member by member.
std::unique_ptr<SetOrder> make_sorted_order();

}  // namespace polysetl::compat
