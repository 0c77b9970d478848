#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compat/unit_library.hpp"

namespace polysetl::cli {

/// The library that `stlc` and `stlx` work on, and the path of others that they search after it.
class Libraries {
 public:
  /// Adds `-l` and `-p`, which take the place of SETL2_LIB and SETL2_LIBPATH.
  void add_options(CLI::App& command);

  [[nodiscard]] const std::string& main() const { return main_; }
  /// Those parts of a unit, from the first library that has any of them.
  std::vector<Source> find(std::string_view name,
                           std::initializer_list<compat::StoredUnit::Part> parts);
  /// The bytes of a file that `stlc -u` stored.
  std::optional<std::string> find_file(std::string_view name);
  void forget() { contents_.clear(); }
  /// Reads every library now, while they can be reached. Yields the names of their units' sources.
  std::vector<std::string> read_all();

 private:
  const std::vector<std::string>& files();
  const compat::StoredUnits& contents_of(const std::string& file);
  compat::StoredUnits find_units(std::string_view name,
                                 std::initializer_list<compat::StoredUnit::Part> parts);

  std::string main_ = "setl2.lib";
  std::string path_;
  /// The main library and those on the path, once they have been listed.
  std::vector<std::string> files_;
  std::map<std::string, compat::StoredUnits> contents_;
};

}  // namespace polysetl::cli
