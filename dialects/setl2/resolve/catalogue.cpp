#include "dialects/setl2/resolve/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/common/resolve/programs.hpp"

namespace polysetl::setl2 {
namespace {

namespace fs = std::filesystem;

const Node*& slot_for(Catalogue::Parts& parts, const Node& unit) {
  return unit.kind == Kind::PackageBody || unit.kind == Kind::ClassBody ? parts.body
                                                                        : parts.specification;
}

bool is_whole(const Catalogue::Parts& parts) {
  return parts.specification != nullptr &&
         (parts.body != nullptr || parts.specification->kind == Kind::NativePackage);
}

bool is_setl2_file(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".stl" || extension == ".setl2";
}

}  // namespace

Catalogue::Catalogue(const Settings& settings, analysis::Analysis& table)
    : settings_(settings), table_(table), saved_files_([&settings](const fs::path& path) {
        return compat::read_source(path, settings.host.encoding());
      }) {}

/// Parses a source unless that has been done, and reports what the parse found.
const Nodes& Catalogue::parse(const Source& source, Reading& reading, Diagnostics& diagnostics) {
  if (reading.parse == nullptr) {
    const std::shared_ptr<const Parse> kept = settings_.parse_of<Parse>(std::array{&source});
    reading.parse = kept != nullptr ? kept : parse_source(source);
  }
  diagnostics.absorb(reading.parse->findings);
  if (reading.parse->has_lost_structure) {
    table_.mark_partial();
  }
  return reading.parse->units;
}

const Nodes& Catalogue::parse(const Source& source, Diagnostics& diagnostics) {
  std::shared_ptr<Reading>& reading = readings_[&source];
  reading = reading != nullptr ? reading : std::make_shared<Reading>();
  return parse(source, *reading, diagnostics);
}

Nodes Catalogue::add(const Source& source, Diagnostics& diagnostics) {
  const Nodes& units = parse(source, diagnostics);
  for (const Node* unit : units) {
    if (!common::is_program(*unit)) {
      slot_for(parts_[unit->text], *unit) = unit;
    }
  }
  return units;
}

std::vector<fs::path> Catalogue::folders_for(const Source* user) const {
  std::vector<fs::path> folders;
  if (user != nullptr && !settings_.find_stored_unit) {
    folders.push_back(fs::path(user->name()).parent_path());
  }
  folders.insert(folders.end(), settings_.search_path.begin(), settings_.search_path.end());
  return folders;
}

std::vector<Catalogue::Candidate>& Catalogue::files_in(const fs::path& folder) {
  const auto [entry, is_new] = folders_.try_emplace(folder);
  if (is_new) {
    std::error_code error;
    for (const fs::directory_entry& file :
         fs::directory_iterator(folder.empty() ? "." : folder, error)) {
      if (file.is_regular_file(error)) {
        entry->second.push_back({folder / file.path().filename()});
      }
    }
    std::ranges::sort(entry->second, {}, &Candidate::path);
  }
  return entry->second;
}

/// Finds the units in a file from its tokens alone, so that faults in files nobody uses stay quiet.
void Catalogue::survey(Candidate& file) {
  if (file.reading != nullptr) {
    return;
  }
  file.reading = std::make_shared<Reading>();
  std::shared_ptr<analysis::Workspace::File> version;
  try {
    version =
        (settings_.workspace != nullptr ? *settings_.workspace : saved_files_).read(file.path);
  } catch (const SourceError&) {
    return;
  }
  table_.keep(version);
  file.source = &version->source;
  if (const auto* kept = std::any_cast<std::shared_ptr<Reading>>(&version->memo)) {
    file.reading = *kept;
    return;
  }
  version->memo = file.reading;
  Diagnostics ignored;
  const Tokens tokens = tokenize(*file.source, ignored);
  for (std::size_t index = 0; index + 2 < tokens.size(); ++index) {
    if (tokens[index].kind == Tok::Package || tokens[index].text == "class") {
      const bool is_body = tokens[index + 1].text == "body";
      (is_body ? file.reading->bodies : file.reading->specifications)
          .insert(tokens[index + (is_body ? 2 : 1)].text);
    }
  }
}

void Catalogue::take_missing_parts(const std::string& name, const Nodes& units) {
  std::for_each(units.rbegin(), units.rend(), [&](const Node* unit) {
    if (!common::is_program(*unit) && unit->text == name &&
        slot_for(parts_[name], *unit) == nullptr) {
      slot_for(parts_[name], *unit) = unit;
    }
  });
}

/// Takes the parts that are still missing from the files of one folder. If a second file there
/// defines a part that was taken, it warns.
void Catalogue::search(const fs::path& folder, const std::string& name, Span use,
                       Diagnostics& diagnostics) {
  Parts& parts = parts_[name];
  const Parts given = parts;
  // A file that is named after the unit is both the likeliest place and the surest.
  for (const bool must_share_name : {true, false}) {
    for (Candidate& file : files_in(folder)) {
      if (!is_setl2_file(file.path) ||
          must_share_name != (lower_case(file.path.stem().string()) == name) ||
          !settings_.host.may_load(file.path, use.source)) {
        continue;
      }
      survey(file);
      const bool has_specification =
          given.specification == nullptr && file.reading->specifications.contains(name);
      const bool has_body = given.body == nullptr && file.reading->bodies.contains(name);
      const Node* rival = has_specification && parts.specification != nullptr ? parts.specification
                          : has_body                                          ? parts.body
                                                                              : nullptr;
      if (rival != nullptr) {
        diagnostics.warning(use, fmt::format("{} and {} both define '{}'; the first is used",
                                             rival->span.source->name(), file.path.string(), name));
      }
      if ((has_specification && parts.specification == nullptr) ||
          (has_body && parts.body == nullptr)) {
        const bool is_new = readings_.emplace(file.source, file.reading).second;
        take_missing_parts(name, is_new ? parse(*file.source, *file.reading, diagnostics)
                                        : file.reading->parse->units);
      }
    }
  }
  parts.is_from_folder = parts.is_from_folder || parts.specification != given.specification;
}

Catalogue::Parts Catalogue::find(const std::string& name, Span use, Diagnostics& diagnostics) {
  const Source* user = use.source;
  const Parts& parts = parts_[name];
  // A unit that shares a file with the one that uses it comes before any other of its name.
  if (const auto reading = readings_.find(user); reading != readings_.end()) {
    take_missing_parts(name, reading->second->parse->units);
  }
  for (const fs::path& folder : folders_for(user)) {
    if (!is_whole(parts)) {
      search(folder, name, use, diagnostics);
    }
  }
  if (!is_whole(parts) && settings_.find_stored_unit) {
    for (Source& source : settings_.find_stored_unit(name)) {
      const auto stored = std::make_shared<const Source>(std::move(source));
      table_.keep(stored);
      take_missing_parts(name, parse(*stored, diagnostics));
    }
  }
  // At the prompt, the errors of a file may have been reported for an earlier entry only.
  for (const Node* part : {parts.specification, parts.body}) {
    if (part != nullptr && !diagnostics.has_errors()) {
      const Diagnostics& findings = readings_.at(part->span.source)->parse->findings;
      if (findings.has_errors()) {
        diagnostics.absorb(findings);
      }
    }
  }
  return parts;
}

std::vector<fs::path> Catalogue::files_named(const std::string& name, Span use) {
  const fs::path wanted = name;
  std::vector<fs::path> paths;
  std::optional<fs::path> forbidden;
  const auto is_allowed = [&](const fs::path& path) {
    const bool may_load = settings_.host.may_load(path, use.source);
    forbidden = may_load || forbidden ? forbidden : path;
    return may_load;
  };
  for (const fs::path& folder : folders_for(use.source)) {
    // Not even the names in a folder outside the sandbox may be looked at.
    if (wanted.has_parent_path() && !is_allowed(folder / wanted)) {
      continue;
    }
    for (const Candidate& file :
         files_in(wanted.has_parent_path() ? folder / wanted.parent_path() : folder)) {
      const bool matches = file.path.filename() == wanted.filename() ||
                           lower_case(file.path.stem().string()) == name;
      if (matches && is_allowed(file.path)) {
        paths.push_back(file.path);
      }
    }
  }
  if (paths.empty() && forbidden) {
    settings_.host.require_loadable(*forbidden, use);
  }
  return paths;
}

std::vector<const Source*> Catalogue::parsed_sources() const {
  std::vector<const Source*> sources;
  for (const auto& [source, reading] : readings_) {
    sources.push_back(source);
  }
  return sources;
}

std::vector<std::string> Catalogue::known_names() const {
  std::vector<std::string> names;
  for (const auto& [name, parts] : parts_) {
    if (parts.specification != nullptr) {
      names.push_back(name);
    }
  }
  for (const auto& [folder, files] : folders_) {
    for (const Candidate& file : files) {
      if (file.reading != nullptr) {
        const std::set<std::string>& found = file.reading->specifications;
        names.insert(names.end(), found.begin(), found.end());
      }
    }
  }
  return names;
}

}  // namespace polysetl::setl2
