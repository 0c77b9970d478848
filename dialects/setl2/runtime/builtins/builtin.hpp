#pragma once

#include <span>
#include <string_view>

#include "dialects/common/runtime/builtin.hpp"
#include "dialects/setl2/runtime/runtime.hpp"

namespace polysetl::setl2 {

using Call = common::Call<Runtime>;
using Builtin = common::Builtin<Runtime>;
using Builtins = std::span<const Builtin>;

// The procedures that every program sees.
Builtins number_builtins();
Builtins string_builtins();
Builtins value_builtins();
Builtins file_builtins();
Builtins system_builtins();

/// What the lowering of some constructs calls. No program can name them.
Builtins internal_builtins();

/// Whether the original has a built-in of this name that is not supported.
bool is_unsupported_builtin(std::string_view name);

// The bundled packages.
Builtins string_utility_package();
/// The part of that package which works on flat strings.
Builtins flat_string_builtins();
Builtins regex_package();
Builtins sorting_package();
Builtins random_numbers_package();

struct BundledPackage {
  std::string_view name;
  Builtins (*procedures)();
};

std::span<const BundledPackage> bundled_packages();
/// Empty if no package of that name is bundled.
Builtins bundled_package(std::string_view name);

}  // namespace polysetl::setl2
