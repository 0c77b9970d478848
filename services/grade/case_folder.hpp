#pragma once

#include <filesystem>

#include "services/judge/exercise.hpp"

namespace polysetl::grading {

/// Reads an exercise from a folder of cases. `solution`, unless it is empty, takes the place of any
/// solution in the folder. Throws a `SourceError` if the folder is at fault.
judging::Exercise read_case_folder(const std::filesystem::path& folder,
                                   const std::filesystem::path& solution = {});

/// The TOML files in the folder that are not read, since they lack the name of the settings file.
std::vector<std::string> stray_settings_in(const std::filesystem::path& folder);

}  // namespace polysetl::grading
