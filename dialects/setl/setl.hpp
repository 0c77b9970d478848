#pragma once

#include <string_view>
#include <vector>

#include "core/dialect.hpp"

namespace polysetl::setl {

/// The SETL of the Courant Institute, as Dewar's book of 1979 describes it and GNU SETL extends it.
///
/// Its one option is "program", which says which program to run if there are several.
const Dialect& dialect();

/// What is wrong with the syntax of a source, leaving aside the files that it includes.
std::vector<Diagnostic> check_syntax(const Source& source);

/// Whether SETL has a built-in of this lower-case name.
bool has_builtin(std::string_view name);

}  // namespace polysetl::setl
