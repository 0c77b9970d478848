#pragma once

#include <span>

#include "balm/routines.hpp"

namespace polysetl::balm {

/// The procedures that a program starts with, as the values of variables.
std::span<const cdc::RoutineEntry> list_procedures();
/// What the built-in operators and words call. Each is named as a program writes it.
std::span<const cdc::RoutineEntry> list_operators();

}  // namespace polysetl::balm
