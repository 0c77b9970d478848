#pragma once

#include <string_view>

#include "core/vm/function.hpp"

// The core has only values, and EXALT passes variables by reference. So each variable holds a cell,
// which is shared when it is passed.
namespace polysetl::exalt {

/// A built-in subroutine such as `_ISORT`, whose arguments are cells, or one of the steps below.
/// Null if there is none.
///
///     box(value)                 a new cell
///     copy(cell)                 a new cell with the same content
///     load(cell, name)           its value, which must have been set
///     store(cell, value)
///     element(array, position)
///     store element(cell, position, value)
///     print(values...)
const Native* find_native(std::string_view name);

/// Whether EXALT has this subroutine, but the subset does not.
bool is_outside_subset(std::string_view name);

}  // namespace polysetl::exalt
