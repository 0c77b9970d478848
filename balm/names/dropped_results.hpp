#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/source/diagnostic.hpp"

// In LITTLE, AUGMENT and its kin leave their result in a global, so a call is a statement. Called
// from SETLB or BALM they only yield it, and a call that is copied as a statement does nothing.
namespace polysetl::cdc {

/// The warning for a call whose result is not used, if `name` is a routine of the run-time library.
/// `variables` has the name of each argument that is a variable, and "" for any other.
std::optional<Diagnostic> dropped_result_warning(std::string_view name, Span call,
                                                 std::span<const std::string_view> variables);

}  // namespace polysetl::cdc
