#pragma once

#include <span>

#include "core/analysis/hints.hpp"

namespace polysetl::common {

/// Gives the errors in `source` the hints of a dialect's own table, and then those for the habits
/// that are wrong in both SETL and SETL2.
void add_hints(std::span<const analysis::Hint> own, const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl::common
