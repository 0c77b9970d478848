#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/analysis/analysis.hpp"
#include "core/analysis/workspace.hpp"
#include "core/dialect.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

/// The parsed units of a program. One that is used but was not given is looked for in the folder of
/// the file that uses it, then along the search path, and then among stored units.
class Catalogue {
 public:
  struct Parts {
    const Node* specification = nullptr;
    const Node* body = nullptr;
    /// It was found by searching a folder, so the user may not know which file it came from.
    bool is_from_folder = false;
  };

  /// The table keeps the sources that are found, and is told if a syntax error hides any names.
  Catalogue(const Settings& settings, analysis::Analysis& table);

  /// Yields the source's units. Each replaces any earlier one of the same kind and name.
  Nodes add(const Source& source, Diagnostics& diagnostics);
  /// Of a package or class. `use` is the place that needs it.
  Parts find(const std::string& name, Span use, Diagnostics& diagnostics);
  /// The files that may hold a unit of another dialect: those named `name`, with or without an
  /// extension. Throws a `SourceError` if the only ones are outside the sandbox.
  std::vector<std::filesystem::path> files_named(const std::string& name, Span use);
  /// Of all the packages and classes that have been seen.
  [[nodiscard]] std::vector<std::string> known_names() const;
  [[nodiscard]] std::vector<const Source*> parsed_sources() const;

 private:
  /// What has been made of one source. An editor's workspace keeps it until the file changes.
  struct Reading {
    /// The units that its tokens name. A file in a folder is parsed only if it has a wanted one.
    std::set<std::string> specifications;
    std::set<std::string> bodies;
    /// Null until it is parsed.
    std::shared_ptr<const Parse> parse;
  };

  /// A file in a searched folder.
  struct Candidate {
    std::filesystem::path path;
    /// Both are null until it is surveyed. The source stays so if the file cannot be read.
    const Source* source = nullptr;
    std::shared_ptr<Reading> reading = nullptr;
  };

  const Nodes& parse(const Source& source, Reading& reading, Diagnostics& diagnostics);
  const Nodes& parse(const Source& source, Diagnostics& diagnostics);
  [[nodiscard]] std::vector<std::filesystem::path> folders_for(const Source* user) const;
  std::vector<Candidate>& files_in(const std::filesystem::path& folder);
  void survey(Candidate& file);
  void take_missing_parts(const std::string& name, const Nodes& units);
  void search(const std::filesystem::path& folder, const std::string& name, Span use,
              Diagnostics& diagnostics);

  const Settings& settings_;
  analysis::Analysis& table_;
  /// It serves when the settings name no workspace.
  analysis::Workspace saved_files_;
  std::map<const Source*, std::shared_ptr<Reading>> readings_;
  std::map<std::string, Parts> parts_;
  std::map<std::filesystem::path, std::vector<Candidate>> folders_;
};

}  // namespace polysetl::setl2
