#pragma once

#include "core/analysis/recorder.hpp"
#include "dialects/little/resolve/names.hpp"

namespace polysetl::little {

/// Enters a resolved deck in the table of definitions and uses that all dialects share. Of the
/// library, only the names that are typed in the deck are entered.
void tabulate(const Nodes& deck, const Resolution& names, const Tokens& closing_names,
              analysis::Recorder& recorder);

}  // namespace polysetl::little
