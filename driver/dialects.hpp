#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

namespace polysetl::driver {

const std::vector<const Dialect*>& all_dialects();
std::vector<std::string> dialect_names();
/// The dialect of a prompt or a notebook until the user chooses another.
const Dialect& default_dialect();

/// Letter case does not count. Both yield null if there is no such dialect.
const Dialect* dialect_named(std::string_view name);
const Dialect* dialect_by_extension(const std::filesystem::path& path);

}  // namespace polysetl::driver
