#pragma once

#include "dialects/common/resolve/reporter.hpp"
#include "dialects/setl/syntax/tree.hpp"

namespace polysetl::setl {

/// In the book, `yield` leaves its `expr`, and `continue` goes on to the `step` and `until` of its
/// loop. In GNU SETL, and so here, neither does. Warns wherever in a unit that can make a
/// difference.
void warn_of_two_meanings(const Node& unit, common::Reporter& reporter);

}  // namespace polysetl::setl
