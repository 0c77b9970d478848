#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/dialect.hpp"
#include "dialects/setl2/syntax/tree.hpp"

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

  Catalogue(SourceStore& sources, const Settings& settings)
      : sources_(sources), settings_(settings) {}

  /// Yields the source's units. Each replaces any earlier one of the same kind and name.
  Nodes add(const Source& source, Diagnostics& diagnostics);
  /// Of a package or class. `use` is the place that needs it.
  Parts find(const std::string& name, Span use, Diagnostics& diagnostics);
  /// The files that may hold a unit of another dialect: those named `name`, with or without an
  /// extension. Throws a `SourceError` if the only ones are outside the sandbox.
  std::vector<std::filesystem::path> files_named(const std::string& name, Span use);
  /// Of all the packages and classes that have been seen.
  [[nodiscard]] std::vector<std::string> known_names() const;

 private:
  /// A file in a searched folder. It is parsed only if its text mentions a wanted unit.
  struct Candidate {
    std::filesystem::path path;
    const Source* source = nullptr;
    bool is_unreadable = false;
    std::set<std::string> specifications = {};
    std::set<std::string> bodies = {};
    Nodes units = {};
  };

  [[nodiscard]] std::vector<std::filesystem::path> folders_for(const Source* user) const;
  std::vector<Candidate>& files_in(const std::filesystem::path& folder);
  void survey(Candidate& file);
  void take_missing_parts(const std::string& name, const Nodes& units);
  void search(const std::filesystem::path& folder, const std::string& name, Span use,
              Diagnostics& diagnostics);

  SourceStore& sources_;
  const Settings& settings_;
  Tree tree_;
  std::map<std::string, Parts> parts_;
  std::map<std::filesystem::path, std::vector<Candidate>> folders_;
};

}  // namespace polysetl::setl2
