#pragma once

#include <map>
#include <string>
#include <vector>

#include "compat/unit_library.hpp"

namespace polysetl::driver {

/// Where `stlc` and `stlx` look for units.
struct LibraryPath {
  /// It is searched first, and is the one that `stlc` changes.
  std::string main = "setl2.lib";
  /// The names of more libraries, with `;` or `,` between them. They may have wildcards.
  std::string others;
};

/// The libraries on a path. Each is read once, when a search first reaches it.
class Libraries {
 public:
  using Parts = std::initializer_list<compat::StoredUnit::Part>;

  explicit Libraries(LibraryPath path);

  /// Those parts of a unit, from the first library that has any of them.
  compat::StoredUnits find(std::string_view name, Parts parts);
  std::vector<Source> find_sources(std::string_view name, Parts parts);
  /// Reads every library now, while they can be reached. Yields the names of their units' sources.
  std::vector<std::string> read_all();

 private:
  const compat::StoredUnits& contents_of(const std::string& file);

  std::vector<std::string> files_;
  std::map<std::string, compat::StoredUnits> contents_;
};

}  // namespace polysetl::driver
