#pragma once

#include "core/dialect.hpp"
#include "dialects/setlb/resolve/resolution.hpp"

// What is allowed in a deck, but is seldom what was meant. A run is told only of what is almost
// surely a slip, and `check` also of what is merely doubtful.
namespace polysetl::setlb {

/// The names that a misspelt variable could have been meant for, other than the deck's own.
std::vector<std::string> builtin_values();

/// Everything but misspelt variables, which are found in the table that all dialects share.
void warn_of_doubtful_code(const Resolution& names, Purpose purpose, const cdc::Damage& damage,
                           Diagnostics& diagnostics);

}  // namespace polysetl::setlb
