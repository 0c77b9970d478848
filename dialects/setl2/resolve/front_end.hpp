#pragma once

#include <span>

#include "dialects/setl2/resolve/resolver.hpp"

namespace polysetl::setl2 {

/// Parses and resolves sources, and so finds all their static errors, without an interpreter. It
/// keeps what it has learnt, for the next entry at the prompt.
class FrontEnd {
 public:
  /// A complete table is for an editor, so only the code in the given sources is then resolved.
  FrontEnd(const Settings& settings, analysis::Analysis& table, common::Recorder::Detail detail);

  /// Yields what there is to lower, provided that it found no errors.
  Resolver::Batch load(std::span<const Source* const> sources, Diagnostics& diagnostics);
  /// The same, without the hints and the warnings about names.
  Resolver::Batch resolve(std::span<const Source* const> sources, Diagnostics& diagnostics);
  /// Resolves all that has been declared since the last batch, and forgets it again on an error.
  Resolver::Batch finish_batch(Diagnostics& diagnostics);

  /// The code to run of what was last loaded, or null.
  [[nodiscard]] const Routine* main() const { return main_; }
  [[nodiscard]] const Nodes& units() const { return units_; }
  [[nodiscard]] Resolver& resolver() { return resolver_; }

 private:
  const Settings& settings_;
  common::Recorder recorder_;
  Catalogue catalogue_;
  Resolver resolver_;
  /// It owns the programs that were joined from several files.
  common::Tree joined_;
  Nodes units_;
  const Routine* main_ = nullptr;
};

}  // namespace polysetl::setl2
