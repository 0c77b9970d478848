#pragma once

#include "dialects/setlb/resolve/resolution.hpp"
#include "dialects/setlb/syntax/reading.hpp"

namespace polysetl::setlb {

/// Enters a resolved deck in the table of definitions and uses that all dialects share.
void tabulate(const Resolution& names, const Spellings& spellings, analysis::Analysis& table);

}  // namespace polysetl::setlb
