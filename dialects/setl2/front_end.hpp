#pragma once

#include <span>
#include <string>

#include "dialects/setl2/lower/translation.hpp"

namespace polysetl::setl2 {

/// Takes sources through the stages in turn: the parser, the resolver and the lowering. Each stage
/// keeps what it has learnt, for the next entry at the prompt. None needs an interpreter.
class FrontEnd {
 public:
  /// A complete table is for an editor, so only the code in the given sources is then resolved.
  /// Without a `runtime`, code is checked but cannot be run.
  FrontEnd(const Settings& settings, analysis::Analysis& table, common::Recorder::Detail detail,
           ir::Module& module, Runtime* runtime);

  /// Takes the two steps below, and adds hints and warnings.
  void load(std::span<const Source* const> sources, Diagnostics& diagnostics);
  void parse(std::span<const Source* const> sources, Diagnostics& diagnostics);
  /// Resolves what was last parsed, and lowers it unless there have been errors.
  void translate(Diagnostics& diagnostics);
  /// Adds a package or class to a program that is running. Yields null if there is none.
  const Unit* load_unit(const std::string& name, Diagnostics& diagnostics);

  /// The code to run of what was last loaded, or null.
  [[nodiscard]] const Routine* main() const { return main_; }
  [[nodiscard]] const Nodes& loaded_units() const { return loaded_units_; }
  [[nodiscard]] const Translation& translation() const { return translation_; }

 private:
  void finish_batch(Diagnostics& diagnostics);

  const Settings& settings_;
  common::Recorder recorder_;
  Catalogue catalogue_;
  Resolver resolver_;
  Translation translation_;
  Nodes loaded_units_;
  const Routine* main_ = nullptr;
};

}  // namespace polysetl::setl2
