#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "core/analysis/workspace.hpp"
#include "dialects/setl/resolve/resolver.hpp"
#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

/// Parses and resolves sources, and so finds all their static errors, without an interpreter. What
/// it leaves is the resolved tree: the units, and the resolver that knows what their names mean. It
/// keeps what it has learnt, for the next entry at the prompt.
class FrontEnd {
 public:
  FrontEnd(const Settings& settings, analysis::Analysis& table, common::Recorder::Detail detail);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics);
  /// The same, without the hints and the warnings about names.
  void resolve(std::span<const Source* const> sources, Diagnostics& diagnostics);
  /// Whether `entry` could be loaded as it stands, rather than needing more lines.
  [[nodiscard]] bool is_complete(const Source& entry) const;

  // These two are about what was last loaded. The program is null if it had errors, or has none.
  [[nodiscard]] const Nodes& units() const { return units_; }
  [[nodiscard]] const Node* program() const { return program_; }
  [[nodiscard]] const Resolver& resolver() const { return resolver_; }

 private:
  const Source& read(const std::filesystem::path& path);
  [[nodiscard]] std::vector<std::filesystem::path> folders_for(const Source& user) const;
  const Source* include(std::string_view name, Span use);
  const Source* find_missing_unit(const Nodes& units);
  Parse& parse(std::span<const Source* const> sources);

  const Settings& settings_;
  analysis::Analysis& table_;
  common::Recorder::Detail detail_;
  /// It serves when the settings name no workspace.
  analysis::Workspace saved_files_;
  /// They own the trees, which the resolver's definitions point into.
  std::vector<std::shared_ptr<Parse>> parses_;
  /// Only its macros and its vocabulary are used: those that the next source starts with.
  Parse known_;
  Resolver resolver_;
  Nodes units_;
  const Node* program_ = nullptr;
};

}  // namespace polysetl::setl
