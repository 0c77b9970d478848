#pragma once

#include <span>
#include <string_view>

#include "core/vm/arguments.hpp"
#include "dialects/setl2/runtime/runtime.hpp"

namespace polysetl::setl2 {

struct Call : ArgumentList {
  Call(Runtime& runtime, Arguments values)
      : ArgumentList(runtime.interpreter, values), runtime(runtime) {}

  Runtime& runtime;
};

struct Builtin {
  std::string_view name;
  /// A letter for each parameter: `r` is read, `w` is written and `u` is both. A final `*` lets the
  /// one before it come any number of times, or not at all.
  std::string_view parameters;
  Value (*body)(Call&);
  /// It may call procedures that it is given.
  bool calls_back = false;

  [[nodiscard]] Mode mode_of(std::size_t index) const;
  [[nodiscard]] bool has_write_parameters() const {
    return parameters.find_first_of("wu") != std::string_view::npos;
  }
  [[nodiscard]] Native bind(Runtime& runtime) const;
};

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
Builtins regex_package();
Builtins sorting_package();
Builtins random_numbers_package();

/// Empty if no package of that name is bundled.
Builtins bundled_package(std::string_view name);

}  // namespace polysetl::setl2
