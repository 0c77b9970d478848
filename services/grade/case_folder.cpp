#include "services/grade/case_folder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "driver/dialects.hpp"
#include "services/grade/items.hpp"

namespace polysetl::grading {

judging::Exercise read_case_folder(const std::filesystem::path& folder,
                                   const std::filesystem::path& solution) {
  std::vector<judging::File> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (extension_of(name) == ".files" && entry.is_directory()) {
      for (const Item& item : items_under(entry.path())) {
        files.push_back({name + '/' + item.name, compat::read_bytes(entry.path() / item.name)});
      }
    } else if (judging::is_exercise_file(name) ||
               (driver::dialect_by_extension(name) != nullptr && entry.is_regular_file())) {
      // The settings may name any program as a driver or a checker.
      files.push_back({name, compat::read_bytes(entry.path())});
    }
  }
  if (error) {
    throw SourceError(
        fmt::format("cannot read the folder of cases {}: {}", folder.string(), error.message()));
  }
  std::ranges::sort(files, {}, &judging::File::name);
  std::optional<judging::File> given;
  if (!solution.empty()) {
    given = {solution.filename().string(), compat::read_bytes(solution)};
  }
  return judging::read_exercise(files, folder.string(), std::move(given));
}

std::vector<std::string> stray_settings_in(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (extension_of(name) == ".toml" && !is_litter(name) && !judging::is_exercise_file(name)) {
      names.push_back(entry.path().string());
    }
  }
  return names;
}

}  // namespace polysetl::grading
