#pragma once

#include <string>
#include <string_view>

#include "core/vm/semantics.hpp"

// Run-time errors as the original system showed them, for old scripts that look for its words.
namespace polysetl::setl2 {

/// Replaces the message and its notes, for the errors whose original wording is known.
void reword_as_original(Diagnostic& report, const Fault& fault, Op op, std::string_view native,
                        const Semantics& semantics);

}  // namespace polysetl::setl2
