#pragma once

#include <span>
#include <string_view>

#include "core/analysis/workspace.hpp"
#include "dialects/setl/lower/translation.hpp"
#include "dialects/setl/syntax/preprocessor.hpp"

namespace polysetl::setl {

/// Takes sources through the stages in turn: the preprocessor, the vocabulary, the parser, the
/// resolver and the lowering. Each stage keeps what it has learnt, for the next entry at the
/// prompt. None needs an interpreter.
class FrontEnd {
 public:
  /// Without a `library` it works for an editor: the table is complete, and nothing can be run.
  FrontEnd(const Settings& settings, analysis::Analysis& table, Library* library);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics);
  /// Whether `entry` could be loaded as it stands, rather than needing more lines.
  [[nodiscard]] bool is_complete(const Source& entry) const;

  // These are about what was last loaded. The last two are null if it had errors or no program.
  [[nodiscard]] const Nodes& units() const { return units_; }
  [[nodiscard]] const Node* program() const { return main_ != nullptr ? program_ : nullptr; }
  [[nodiscard]] ir::Function* main() const { return main_; }

  [[nodiscard]] Translation& translation() { return translation_; }

 private:
  void parse(std::span<const Source* const> sources, Diagnostics& diagnostics);
  const Source* include(std::string_view name, Span use);
  void lower(Diagnostics& diagnostics);

  const Settings& settings_;
  common::Recorder recorder_;
  /// It serves when the settings name no workspace.
  analysis::Workspace saved_files_;
  Macros macros_;
  Vocabulary vocabulary_;
  Tree tree_;
  Resolver resolver_;
  Translation translation_;
  Nodes units_;
  const Node* program_ = nullptr;
  ir::Function* main_ = nullptr;
};

/// Parses a source without keeping anything, and passes over the files that it includes. Yields
/// false if it stops in the middle of a construct.
bool parse_on_trial(const Source& source, Macros macros, Vocabulary vocabulary,
                    Diagnostics& diagnostics);

}  // namespace polysetl::setl
