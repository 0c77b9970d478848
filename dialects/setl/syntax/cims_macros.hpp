#pragma once

#include <vector>

#include "dialects/setl/syntax/preprocessor.hpp"
#include "dialects/setl/syntax/vocabulary.hpp"

// The macros of CIMS SETL, which are defined by `macro name(a, b); ... endm;`. They are expanded
// after those of the preprocessor, and their names do not depend on letter case.
namespace polysetl::setl {

/// Expands the texts of all the sources in place. They go together because a directory's macros
/// hold in its members, wherever those are. `macros` has the ones that hold outside any unit. The
/// errors, and the macros as they were typed, go into `parse`. Yields whether the text ends inside
/// a definition, so that more lines could complete it.
bool expand_cims_macros(std::vector<Tokens>& texts, const Vocabulary& known, Macros& macros,
                        common::Parse& parse);

}  // namespace polysetl::setl
