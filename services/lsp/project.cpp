#include "services/lsp/project.hpp"

#include <fmt/core.h>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "services/lsp/uri.hpp"

namespace polysetl::lsp {
namespace {

namespace fs = std::filesystem;

/// A terminal shows only the first few errors, but an editor marks them all, up to this many.
constexpr std::size_t kMostMarked = 2000;

/// Throws a `SourceError` if the document is not text.
Source source_of(const Document& document, const fs::path& name) {
  return compat::decode_source(name, document.text.bytes(), {TextEncoding::Form::Utf8});
}

/// Reading a pipe or a device could take for ever.
std::string bytes_of_file(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_other(path, ignored)) {
    throw SourceError(fmt::format("{} is not an ordinary file", path.string()));
  }
  return compat::read_bytes(path);
}

/// Programs by their real folder and their own name, each with the first path that led to it. A
/// link to a file is kept apart from that file, because it has other units beside it.
using Programs = std::map<fs::path, fs::path>;

/// Adds the programs in `root` and the folders under it, but for hidden ones. A root may be a whole
/// disk, so the search starts from the top and stops after `most_folders`.
void list_programs(const fs::path& root, std::size_t most_folders, Programs& programs) {
  std::vector<fs::path> folders = {root};
  std::set<fs::path> visited;
  std::error_code ignored;
  for (std::size_t index = 0; index < std::min(folders.size(), most_folders); ++index) {
    const fs::path real_folder = identity_of(folders[index]);
    if (!visited.insert(real_folder).second) {
      continue;
    }
    for (const fs::directory_entry& entry : fs::directory_iterator(folders[index], ignored)) {
      const fs::path name = entry.path().filename();
      if (entry.is_regular_file(ignored) && driver::dialect_by_extension(name) != nullptr) {
        programs.try_emplace(real_folder / name, entry.path());
      } else if (entry.is_directory(ignored) && !name.string().starts_with('.')) {
        folders.push_back(entry.path());
      }
    }
  }
}

}  // namespace

Project::Project(driver::RunOptions options, CodeUnit unit)
    : options_(std::move(options)), unit_(unit), workspace_([this](const fs::path& path) {
        return compat::decode_source(path, bytes_of_file(path), options_.settings.host.encoding());
      }) {
  options_.settings.purpose = Purpose::Check;
  options_.settings.workspace = &workspace_;
  for (fs::path& folder : options_.settings.search_path) {
    folder = tidy_path(folder);
  }
}

const Document* Project::find_open(const fs::path& path) const {
  auto found = documents_.find(path);
  if (found == documents_.end()) {
    found = std::ranges::find(documents_, identity_of(path),
                              [](const auto& entry) { return entry.second.identity; });
  }
  return found != documents_.end() ? &found->second : nullptr;
}

/// A file in the workspace is named by way of the workspace, even if that is a link. Under any
/// other name, the editor would take it for a different file.
std::string Project::uri_for(const fs::path& path) const {
  for (const fs::path& root : roots_) {
    if (lies_within(path, root)) {
      return uri_of_path(root / identity_of(path).lexically_relative(identity_of(root)));
    }
  }
  return uri_of_path(tidy_path(path));
}

void Project::open(Document document) {
  const fs::path path = document.path;
  forget_checks();
  try {
    workspace_.open(path, source_of(document, path));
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
  if (const Document* twin = find_open(path)) {
    open(*twin);
  }
}

Document Project::document_at(const fs::path& path) const {
  if (const Document* document = find_open(path)) {
    return *document;
  }
  std::string text = decode_text(bytes_of_file(path), options_.settings.host.encoding()).text;
  return {uri_for(path), path, identity_of(path), "", 0, EditorText(std::move(text), unit_)};
}

/// An editor usually takes the language from the extension, and then knows less than the file does.
/// If it names another dialect, the user has chosen that.
std::string Project::dialect_name_for(const fs::path& path) const {
  const Document* document = find_open(path);
  if (!options_.dialect.empty() || document == nullptr) {
    return options_.dialect;
  }
  const Dialect* named = driver::dialect_named(document->language);
  return named != nullptr && named != driver::dialect_by_extension(path)
             ? std::string(named->name())
             : "";
}

Check Project::make_check(const fs::path& path) {
  Check check{std::make_shared<analysis::Workspace::File>(analysis::Workspace::File{{path, ""}}),
              &driver::default_dialect()};
  Diagnostics diagnostics(kMostMarked);
  try {
    // A source records the expansions of its macros, so one that was checked often would grow.
    const Document* document = find_open(path);
    check.file = document != nullptr ? workspace_.open(path, source_of(*document, path))
                                     : workspace_.read(path);
    const Source& source = check.source();
    const driver::Choice choice = driver::choose_dialect(source, dialect_name_for(path));
    check.dialect = choice.dialect;
    for (const Diagnostic& warning : choice.warnings) {
      diagnostics.add(warning);
    }
    Settings settings = options_.settings;
    settings.parses = {choice.parse};
    check.table = driver::analyse(*check.dialect, source, std::move(settings), diagnostics);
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
  constexpr std::size_t kMostFolders = 2000;
  Programs programs;
  for (const auto& [path, document] : documents_) {
    programs[identity_of(path.parent_path()) / path.filename()] = path;
    list_programs(path.parent_path(), 1, programs);
  }
  for (const fs::path& folder : options_.settings.search_path) {
    list_programs(folder, 1, programs);
  }
  for (const fs::path& root : roots_) {
    list_programs(root, kMostFolders, programs);
  }
  std::vector<fs::path> found;
  for (const auto& [key, path] : programs) {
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
