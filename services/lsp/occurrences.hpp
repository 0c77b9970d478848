#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "services/lsp/protocol.hpp"

// Where a definition is used, in any file. The table of one file covers what that file uses, but
// not what uses it. So each file that might is checked in its own right, and the tables agree on a
// definition by the place where it is declared.
namespace polysetl::lsp {

inline bool is_declaration(const analysis::Use& use) {
  return use.role == analysis::Role::Declare || use.span == use.definition->span;
}

/// The name that a use stands for, where that is written in the use's own text. It is not if a
/// macro made the use, and it leaves out such marks as the dot after an operator.
std::optional<Span> written_name(const analysis::Use& use);
/// A definition's name in the case that the program gave it.
std::string spelling_of(const analysis::Definition& definition);

/// Tells a place from all others, whichever check its span came from.
using FilePlace = std::pair<std::filesystem::path, std::uint32_t>;
FilePlace place_of(Span span);

/// The query's own check and, unless `definition` is local to a procedure, that of each other file
/// in which `word` is written.
std::vector<std::shared_ptr<const Check>> checks_mentioning(Query& query, std::string_view word,
                                                            const analysis::Definition& definition);

struct Occurrences {
  /// The checks that know the definition. They keep the spans alive.
  std::vector<std::shared_ptr<const Check>> checks;
  /// In the order of the files and their text, with one for each place.
  std::vector<analysis::Use> uses;
};

/// `definition` is in the query's table, and is not built in. One place may be a use of several
/// definitions, as a name in a macro's text is, or a method of an object whose class is not known.
/// Such definitions must keep one name, so the uses of them all are included.
Occurrences find_occurrences(Query& query, const analysis::Definition& definition);

}  // namespace polysetl::lsp
