#pragma once

#include <optional>
#include <span>

#include "balm/names/suggestions.hpp"
#include "core/source/diagnostic.hpp"
#include "dialects/balm/syntax/tree.hpp"

// What to tell someone who brings the habits of another language to BALM.
namespace polysetl::balm {

/// Adds notes and fixes to the errors in `source`.
void add_habit_hints(const Source& source, Diagnostics& diagnostics);

/// A prefix `=` quotes, so signs such as `:=`, `==` and `+=` are sound syntax with another meaning.
/// This is the warning for a node that is written with one. `is_dropped` says that nothing uses its
/// value.
std::optional<Diagnostic> foreign_sign_warning(const Node& node, bool is_dropped);

std::span<const cdc::ForeignName> foreign_names();

}  // namespace polysetl::balm
