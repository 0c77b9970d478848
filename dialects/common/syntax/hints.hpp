#pragma once

#include <span>
#include <string_view>

#include "core/analysis/hints.hpp"

namespace polysetl::common {

/// Gives the errors in `source` the hints of a dialect's own table, and then those for the habits
/// that are wrong in both SETL and SETL2. An error in a line such as `#define N 1` gets only
/// `directive_advice`, which may be empty.
void add_hints(std::span<const analysis::Hint> own, std::string_view directive_advice,
               const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl::common
