#include "dialects/setl2/lower/catalogue.hpp"

#include <algorithm>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {
namespace {

namespace fs = std::filesystem;

bool is_program(const Node& unit) {
  return unit.kind == Kind::Program || unit.kind == Kind::Script;
}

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

Nodes Catalogue::add(const Source& source, Diagnostics& diagnostics) {
  Nodes units = Parser(source, tree_, diagnostics).parse_units();
  for (const Node* unit : units) {
    if (!is_program(*unit)) {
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
    // Whoever runs the program chose the search path, so a sandbox does not apply to it.
    const bool is_trusted =
        std::ranges::find(settings_.search_path, folder) != settings_.search_path.end();
    std::error_code error;
    for (const fs::directory_entry& file :
         fs::directory_iterator(folder.empty() ? "." : folder, error)) {
      if (file.is_regular_file(error) && (is_trusted || settings_.host.may_read(file.path()))) {
        entry->second.push_back({folder / file.path().filename()});
      }
    }
    std::ranges::sort(entry->second, {}, &Candidate::path);
  }
  return entry->second;
}

/// Finds the units in a file from its tokens alone, so that faults in files nobody uses stay quiet.
void Catalogue::survey(Candidate& file) {
  if (file.source != nullptr || file.is_unreadable) {
    return;
  }
  try {
    file.source = &sources_.add(compat::read_source(file.path));
  } catch (const SourceError&) {
    file.is_unreadable = true;
    return;
  }
  Diagnostics ignored;
  const std::vector<Token> tokens = tokenize(*file.source, ignored);
  for (std::size_t index = 0; index + 2 < tokens.size(); ++index) {
    if (tokens[index].kind == Tok::Package || tokens[index].text == "class") {
      const bool is_body = tokens[index + 1].text == "body";
      (is_body ? file.bodies : file.specifications).insert(tokens[index + (is_body ? 2 : 1)].text);
    }
  }
}

void Catalogue::take_missing_parts(const std::string& name, const Nodes& units) {
  std::for_each(units.rbegin(), units.rend(), [&](const Node* unit) {
    if (!is_program(*unit) && unit->text == name && slot_for(parts_[name], *unit) == nullptr) {
      slot_for(parts_[name], *unit) = unit;
    }
  });
}

void Catalogue::search(const fs::path& folder, const std::string& name, Diagnostics& diagnostics) {
  const Parts& parts = parts_[name];
  // A file that is named after the unit is both the likeliest place and the surest.
  for (const bool must_share_name : {true, false}) {
    for (Candidate& file : files_in(folder)) {
      if (is_whole(parts) || !is_setl2_file(file.path) ||
          (must_share_name && lower_case(file.path.stem().string()) != name)) {
        continue;
      }
      survey(file);
      if ((parts.specification == nullptr && file.specifications.contains(name)) ||
          (parts.body == nullptr && file.bodies.contains(name))) {
        if (file.units.empty()) {
          file.units = Parser(*file.source, tree_, diagnostics).parse_units();
        }
        take_missing_parts(name, file.units);
      }
    }
  }
}

Catalogue::Parts Catalogue::find(const std::string& name, const Source* user,
                                 Diagnostics& diagnostics) {
  const Parts& parts = parts_[name];
  // A unit that shares a file with the one that uses it comes before any other of its name.
  for (const auto& [folder, files] : folders_) {
    if (const auto file = std::ranges::find(files, user, &Candidate::source); file != files.end()) {
      take_missing_parts(name, file->units);
    }
  }
  for (const fs::path& folder : folders_for(user)) {
    if (!is_whole(parts)) {
      search(folder, name, diagnostics);
    }
  }
  if (!is_whole(parts) && settings_.find_stored_unit) {
    for (Source& source : settings_.find_stored_unit(name)) {
      take_missing_parts(name,
                         Parser(sources_.add(std::move(source)), tree_, diagnostics).parse_units());
    }
  }
  return parts;
}

std::vector<fs::path> Catalogue::files_named(const std::string& name, const Source* user) {
  std::vector<fs::path> paths;
  const fs::path wanted = name;
  for (const fs::path& folder : folders_for(user)) {
    for (const Candidate& file :
         files_in(wanted.has_parent_path() ? folder / wanted.parent_path() : folder)) {
      if (file.path.filename() == wanted.filename() ||
          lower_case(file.path.stem().string()) == name) {
        paths.push_back(file.path);
      }
    }
  }
  return paths;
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
      names.insert(names.end(), file.specifications.begin(), file.specifications.end());
    }
  }
  return names;
}

}  // namespace polysetl::setl2
