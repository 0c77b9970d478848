#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "dialects/common/runtime/builtin.hpp"
#include "dialects/setl2/runtime/runtime.hpp"

namespace polysetl::setl2 {

using Call = common::Call<Runtime>;
using Builtin = common::Builtin<Runtime>;
using Builtins = std::span<const Builtin>;

extern const Builtins kNumberBuiltins;
extern const Builtins kValueBuiltins;
extern const Builtins kFileBuiltins;
extern const Builtins kSystemBuiltins;
/// What the lowering of some constructs calls. No program can name them.
extern const Builtins kInternalBuiltins;
/// What to loop over for `pow` of one argument, or `npow` of two.
Value loop_over_subsets(ArgumentList& call);

extern const Builtins kStringPackage;
extern const Builtins kFlatStringBuiltins;
extern const Builtins kRegexPackage;
extern const Builtins kSortingPackage;
extern const Builtins kRandomPackage;

/// The procedures that need no `use`, with the internal ones.
Builtins predefined_builtins();
/// Whether the original has a built-in of this name that is not supported.
bool is_unsupported_builtin(std::string_view name);

struct BundledPackage {
  std::string_view name;
  std::vector<Builtin> procedures;
};

std::span<const BundledPackage> bundled_packages();
/// Empty if no package of that name is bundled.
Builtins bundled_package(std::string_view name);

}  // namespace polysetl::setl2
