#pragma once

#include <string>
#include <string_view>

#include "core/dialect.hpp"

// Answers a request for help with plain text, for a terminal.
namespace polysetl::cli {

/// The names of a dialect's reference, section by section.
std::string list_reference(const Dialect& dialect);

/// Explains a word, or a section such as a package, in one dialect or else in each that has it.
/// Throws a `SourceError` that suggests what was meant if there is nothing of that name.
std::string explain_name(std::string_view name, const Dialect* dialect);

/// Says that a dialect has no such word, and what else may have been meant. Null stands for all.
std::string describe_unknown_name(std::string_view name, const Dialect* dialect);

}  // namespace polysetl::cli
