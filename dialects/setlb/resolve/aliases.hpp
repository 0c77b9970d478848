#pragma once

#include <string>
#include <vector>

#include "dialects/setlb/resolve/resolution.hpp"

// ALIAS1 and ALIAS2 are ordinary sets, so an entry that can never match is no error: the operator
// just keeps its usual meaning. Most entries are written out where they are added, and those can be
// found and checked without running the deck.
namespace polysetl::setlb {

struct AliasEntry {
  /// Of the table that it is put in.
  std::size_t operand_count;
  /// The function, a kind for each operand, and the routine.
  Nodes parts;

  [[nodiscard]] const Node& function() const { return *parts.front(); }
  [[nodiscard]] const Node& kind(std::size_t operand) const { return *parts[operand + 1]; }
  [[nodiscard]] const Node& routine() const { return *parts.back(); }
  /// In capitals and without its dot, if the function is given as a string; or else "".
  [[nodiscard]] std::string function_name() const;
};

/// The text between the quotes of a string, unless a macro made it.
std::optional<Span> inside_quotes(const Node& literal);

std::vector<AliasEntry> find_alias_entries(const Node& deck);

/// Warns of entries that name nothing, and of subroutines that strip the kind from an argument.
void warn_of_aliases(std::span<const AliasEntry> entries, const Survey& survey,
                     Diagnostics& diagnostics);

}  // namespace polysetl::setlb
