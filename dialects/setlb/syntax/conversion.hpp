#pragma once

#include <optional>
#include <string>

#include "balm/notation.hpp"
#include "compat/source_files.hpp"
#include "core/source/diagnostic.hpp"

// Respells a deck in another notation. Only glyphs and the quotes of strings change, token by token
// and before macros are expanded, so comments, macros and layout stay as they were written. The
// result is read back, and is given out only if it has the same tree as the original.
namespace polysetl::setlb {

/// The contents of the new file, or nothing after an error. Without `from`, the deck's notation is
/// recognised as it is for a run.
std::optional<std::string> convert_deck(const compat::StoredSource& deck,
                                        std::optional<cdc::Notation> from, cdc::Notation to,
                                        Diagnostics& diagnostics);

}  // namespace polysetl::setlb
