#pragma once

#include "core/analysis/analysis.hpp"
#include "core/dialect.hpp"
#include "dialects/little/resolve/names.hpp"

// Everything that is done to a deck before it is lowered. None of it needs an interpreter, so a
// run, `check` and an editor all go this one way.
namespace polysetl::little {

struct ResolvedDeck {
  Nodes items;
  Resolution names;
};

/// Parses the sources with the library, whose text goes into `library`, and resolves their names.
/// For a run or a check, it also fills the table and warns of slips.
ResolvedDeck take_deck(std::span<const Source* const> sources, Purpose purpose,
                       SourceStore& library, Tree& tree, analysis::Analysis& table,
                       Diagnostics& diagnostics);

}  // namespace polysetl::little
