#pragma once

#include <optional>

#include "balm/macros.hpp"
#include "dialects/setlb/syntax/tree.hpp"
#include "dialects/setlb/syntax/words.hpp"

namespace polysetl::setlb {

/// What one source passes on to the next of the same deck.
struct ReadingState {
  Notation notation = Notation::Publication;
  cdc::Macros macros = {};
  Vocabulary vocabulary = {};
  /// Each notation that is tried adds to a copy of these, so they are not put straight in the tree.
  std::vector<Span> comments = {};
  syntax::MacroLog macro_log = {};
  std::vector<Repetition> repetitions = {};
};

struct Reading {
  const Node* deck = nullptr;
  ReadingState state;
  Diagnostics diagnostics = {};
  /// The only fault is that the text ends too soon.
  bool ran_out = false;

  [[nodiscard]] bool has_errors() const { return diagnostics.has_errors(); }
};

/// Parses a source in `notation`, or else in the one that its glyphs show. The reading keeps
/// up to `most_kept` errors.
Reading read_deck(const Source& source, std::optional<Notation> notation,
                  const ReadingState& before, bool is_interactive, Tree& tree,
                  std::size_t most_kept = Diagnostics().most_kept());

}  // namespace polysetl::setlb
