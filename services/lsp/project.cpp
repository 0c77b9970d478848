#include "services/lsp/project.hpp"

#include <fmt/core.h>

#include <deque>
#include <set>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "services/lsp/uri.hpp"

namespace polysetl::lsp {
namespace {

namespace fs = std::filesystem;

/// Throws a `SourceError` if the document is not text.
Source source_of(const Document& document) {
  return compat::decode_source(document.path, document.text.bytes(), {TextEncoding::Form::Utf8});
}

/// Reading a pipe or a device could take for ever.
std::string bytes_of_file(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_other(path, ignored)) {
    throw SourceError(fmt::format("{} is not an ordinary file", path.string()));
  }
  return compat::read_bytes(path);
}

/// Adds the programs in `folder` to `files`, and yields the folders in it that are not hidden.
std::vector<fs::path> list_programs(const fs::path& folder, std::set<fs::path>& files) {
  std::vector<fs::path> folders;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.is_regular_file(ignored) && driver::dialect_by_extension(entry.path()) != nullptr) {
      files.insert(real_path(entry.path()));
    } else if (entry.is_directory(ignored) && !entry.is_symlink(ignored) &&
               !entry.path().filename().string().starts_with('.')) {
      folders.push_back(entry.path());
    }
  }
  return folders;
}

/// A root may be a whole disk, so the search starts from the top and goes only so far.
void list_programs_under(const fs::path& root, std::set<fs::path>& files) {
  constexpr std::size_t kMostFolders = 2000;
  std::deque<fs::path> folders = {root};
  for (std::size_t index = 0; index < std::min(folders.size(), kMostFolders); ++index) {
    std::ranges::move(list_programs(folders[index], files), std::back_inserter(folders));
  }
}

}  // namespace

Project::Project(driver::RunOptions options, CodeUnit unit)
    : options_(std::move(options)),
      unit_(unit),
      workspace_([this](const fs::path& path) { return read_file(path); }) {
  options_.settings.purpose = Purpose::Check;
  options_.settings.workspace = &workspace_;
  for (fs::path& folder : options_.settings.search_path) {
    folder = real_path(folder / "");
  }
}

Source Project::read_file(const fs::path& path) const {
  return compat::decode_source(path, bytes_of_file(path), options_.settings.host.encoding());
}

void Project::open(Document document) {
  const fs::path path = document.path;
  forget_checks();
  try {
    workspace_.open(path, source_of(document));
  } catch (const SourceError&) {
    // Its own check will report this.
    workspace_.open(path, Source(path, ""));
  }
  documents_.insert_or_assign(path, std::move(document));
}

void Project::close(const fs::path& path) {
  forget_checks();
  workspace_.close(path);
  documents_.erase(path);
}

Document Project::document_at(const fs::path& path) const {
  if (const auto found = documents_.find(path); found != documents_.end()) {
    return found->second;
  }
  std::string text = decode_text(bytes_of_file(path), options_.settings.host.encoding()).text;
  return {uri_of_path(path), path, "", 0, EditorText(std::move(text), unit_)};
}

/// An editor usually takes the language from the extension, and then knows less than the file does.
/// If it names another dialect, the user has chosen that.
std::string Project::dialect_name_for(const fs::path& path) const {
  const auto document = documents_.find(path);
  if (!options_.dialect.empty() || document == documents_.end()) {
    return options_.dialect;
  }
  const Dialect* named = driver::dialect_named(document->second.language);
  return named != nullptr && named != driver::dialect_by_extension(path)
             ? std::string(named->name())
             : "";
}

Check Project::make_check(const fs::path& path) {
  Check check{std::make_shared<analysis::Workspace::File>(analysis::Workspace::File{{path, ""}}),
              &driver::default_dialect()};
  Diagnostics diagnostics;
  try {
    // A source records the expansions of its macros, so one that was checked often would grow.
    const auto document = documents_.find(path);
    check.file = document != documents_.end() ? workspace_.open(path, source_of(document->second))
                                              : workspace_.read(path);
    const Source& source = check.source();
    check.dialect = &driver::dialect_of(source, dialect_name_for(path), &diagnostics);
    check.table = driver::analyse(*check.dialect, source, options_.settings, diagnostics);
  } catch (const SourceError& error) {
    diagnostics.error({}, error.what());
  }
  check.diagnostics = diagnostics.take();
  return check;
}

std::shared_ptr<const Check> Project::check(const fs::path& path) {
  if (const auto found = checks_.find(path); found != checks_.end()) {
    return found->second;
  }
  auto check = std::make_shared<const Check>(make_check(path));
  if (documents_.contains(path)) {
    checks_[path] = check;
  }
  return check;
}

std::vector<Lexeme> Project::lexemes_in(const Source& source, const Dialect& dialect) const {
  Diagnostics ignored;
  return dialect.scan(source, options_.settings, ignored);
}

std::vector<fs::path> Project::files_containing(std::string_view word) const {
  std::set<fs::path> files;
  for (const auto& [path, document] : documents_) {
    files.insert(path);
    list_programs(path.parent_path(), files);
  }
  for (const fs::path& folder : options_.settings.search_path) {
    list_programs(folder, files);
  }
  for (const fs::path& root : roots_) {
    list_programs_under(root, files);
  }
  std::vector<fs::path> found;
  for (const fs::path& path : files) {
    try {
      if (lower_case(document_at(path).text.bytes()).find(lower_case(word)) != std::string::npos) {
        found.push_back(path);
      }
    } catch (const SourceError&) {
      // No program could use a file that cannot be read.
      continue;
    }
  }
  return found;
}

}  // namespace polysetl::lsp
