#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/analysis/analysis.hpp"
#include "core/analysis/workspace.hpp"
#include "driver/execution.hpp"
#include "services/lsp/editor_text.hpp"

// The documents that the editor has open, and what checking finds in them. Each is checked as
// `polysetl check` would check its file, with the other open documents standing in for theirs.
// A check is made when it is first needed and dropped at the next edit, so nothing accumulates.
namespace polysetl::lsp {

/// What is known of one version of one file.
struct Check {
  std::shared_ptr<const analysis::Workspace::File> file;
  const Dialect* dialect = nullptr;
  analysis::Analysis table = {};
  std::vector<Diagnostic> diagnostics = {};

  [[nodiscard]] const Source& source() const { return file->source; }
};

struct Document {
  /// As the editor spells it.
  std::string uri;
  std::filesystem::path path;
  /// As `identity_of` gives it. Through links, several documents may have the same.
  std::filesystem::path identity;
  /// The editor's name for its language, which may be that of a dialect.
  std::string language;
  std::int64_t version = 0;
  EditorText text;
};

class Project {
 public:
  Project(driver::RunOptions options, CodeUnit unit);
  Project(const Project&) = delete;
  Project& operator=(const Project&) = delete;

  /// Adds a document, or replaces the one with its path.
  void open(Document document);
  void close(const std::filesystem::path& path);
  /// Drops every check, because some file may have changed.
  void forget_checks() { checks_.clear(); }

  [[nodiscard]] const std::map<std::filesystem::path, Document>& documents() const {
    return documents_;
  }
  /// The open document, or else the file as an editor would show it. Throws a `SourceError`.
  [[nodiscard]] Document document_at(const std::filesystem::path& path) const;
  /// The file need not be open.
  std::shared_ptr<const Check> check(const std::filesystem::path& path);
  [[nodiscard]] std::vector<Lexeme> lexemes_in(const Source& source, const Dialect& dialect) const;

  /// Adds a folder in which to seek the users of a name, with all the folders under it.
  void add_root(const std::filesystem::path& folder) { roots_.insert(folder); }
  /// The programs whose text contains `word` in any case, of those that are open, beside an open
  /// one, in the search path, or under a root.
  [[nodiscard]] std::vector<std::filesystem::path> files_containing(std::string_view word) const;

  [[nodiscard]] const driver::RunOptions& options() const { return options_; }
  [[nodiscard]] CodeUnit unit() const { return unit_; }

 private:
  /// The open document with this path, or else one that is the same file, or else null.
  [[nodiscard]] const Document* find_open(const std::filesystem::path& path) const;
  [[nodiscard]] std::string uri_for(const std::filesystem::path& path) const;
  [[nodiscard]] std::string dialect_name_for(const std::filesystem::path& path) const;
  Check make_check(const std::filesystem::path& path);

  driver::RunOptions options_;
  CodeUnit unit_;
  analysis::Workspace workspace_;
  std::set<std::filesystem::path> roots_;
  std::map<std::filesystem::path, Document> documents_;
  /// Only of open documents.
  std::map<std::filesystem::path, std::shared_ptr<const Check>> checks_;
};

}  // namespace polysetl::lsp
