#include "driver/libraries.hpp"

#include <algorithm>
#include <iterator>

#include "core/source/text.hpp"
#include "platform/files.hpp"

namespace polysetl::driver {

Libraries::Libraries(LibraryPath path) : files_{path.main} {
  std::ranges::replace(path.others, ';', '\n');
  std::ranges::replace(path.others, ',', '\n');
  for (const std::string_view pattern : lines_of(path.others)) {
    std::ranges::copy(platform::glob(std::string(trim(pattern))), std::back_inserter(files_));
  }
}

const compat::StoredUnits& Libraries::contents_of(const std::string& file) {
  if (!contents_.contains(file)) {
    contents_.emplace(file, compat::read_library(file));
  }
  return contents_[file];
}

std::vector<std::string> Libraries::read_all() {
  std::vector<std::string> source_names;
  for (const std::string& file : files_) {
    std::ranges::transform(contents_of(file), std::back_inserter(source_names),
                           &compat::StoredUnit::file);
  }
  return source_names;
}

compat::StoredUnits Libraries::find(std::string_view name, Parts parts) {
  compat::StoredUnits units;
  for (auto file = files_.begin(); file != files_.end() && units.empty(); ++file) {
    for (const compat::StoredUnit& unit : contents_of(*file)) {
      if (unit.name == name && std::ranges::count(parts, unit.part) > 0) {
        units.push_back(unit);
      }
    }
  }
  return units;
}

std::vector<Source> Libraries::find_sources(std::string_view name, Parts parts) {
  std::vector<Source> sources;
  std::ranges::transform(find(name, parts), std::back_inserter(sources),
                         &compat::StoredUnit::to_source);
  return sources;
}

}  // namespace polysetl::driver
