#include "cli/archive/libraries.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "platform/files.hpp"

namespace polysetl::cli {

void Libraries::add_options(CLI::App& command) {
  command.add_option("-l", main_, "The library to use")->envname("SETL2_LIB")->type_name("FILE");
  command.add_option("-p", path_, "More libraries to search for units")
      ->envname("SETL2_LIBPATH")
      ->type_name("FILES");
}

const std::vector<std::string>& Libraries::files() {
  if (files_.empty()) {
    files_ = {main_};
    std::string patterns = path_;
    std::ranges::replace_if(
        patterns, [](char c) { return c == ';' || c == ','; }, '\n');
    for (const std::string_view pattern : lines_of(patterns)) {
      std::ranges::copy(platform::glob(std::string(trim(pattern))), std::back_inserter(files_));
    }
  }
  return files_;
}

const compat::StoredUnits& Libraries::contents_of(const std::string& file) {
  if (!contents_.contains(file)) {
    contents_.emplace(file, compat::read_library(file));
  }
  return contents_[file];
}

std::vector<std::string> Libraries::read_all() {
  std::vector<std::string> source_names;
  for (const std::string& file : files()) {
    for (const compat::StoredUnit& unit : contents_of(file)) {
      source_names.push_back(unit.file);
    }
  }
  return source_names;
}

compat::StoredUnits Libraries::find_units(std::string_view name,
                                          std::initializer_list<compat::StoredUnit::Part> parts) {
  compat::StoredUnits units;
  for (auto file = files().begin(); file != files().end() && units.empty(); ++file) {
    for (const compat::StoredUnit& unit : contents_of(*file)) {
      if (unit.name == name && std::ranges::count(parts, unit.part) > 0) {
        units.push_back(unit);
      }
    }
  }
  return units;
}

std::vector<Source> Libraries::find(std::string_view name,
                                    std::initializer_list<compat::StoredUnit::Part> parts) {
  std::vector<Source> sources;
  for (const compat::StoredUnit& unit : find_units(name, parts)) {
    sources.push_back(unit.to_source());
  }
  return sources;
}

std::optional<std::string> Libraries::find_file(std::string_view name) {
  const compat::StoredUnits units = find_units(name, {compat::StoredUnit::Part::File});
  return units.empty() ? std::nullopt : std::optional(units[0].text);
}

}  // namespace polysetl::cli
