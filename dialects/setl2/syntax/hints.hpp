#pragma once

#include "core/source/diagnostic.hpp"

namespace polysetl::setl2 {

/// Adds advice and fixes to the errors in `source` that come from the habits of other languages.
void add_hints(const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl::setl2
