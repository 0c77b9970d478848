#pragma once

#include "dialects/setlb/resolve/resolution.hpp"
#include "services/explain/findings.hpp"

namespace polysetl::explaining {

/// The part of `find_setlb_rules` that reads a deck's statements and expressions.
void find_in_setlb_code(const setlb::Resolution& names, const analysis::Analysis& table,
                        Findings& findings);

}  // namespace polysetl::explaining
