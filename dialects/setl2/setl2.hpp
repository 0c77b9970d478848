#pragma once

#include <string>

#include "compat/unit_library.hpp"
#include "core/dialect.hpp"

namespace polysetl::setl2 {

/// SETL2, as its 1990 report and update define it and its original system extends it.
///
/// Its options are "program" (which to run), "callout" (a C library), "assertions" ("ignore" or
/// "log", in place of failing), "declarations" ("required") and "messages" ("original").
const Dialect& dialect();

/// The programs, packages and classes in a source, as a library stores them.
compat::StoredUnits list_units(const Source& source, Diagnostics& diagnostics);

/// A run-time error in the frame that the original system put around it.
std::string render_as_abend(const Diagnostic& report);

}  // namespace polysetl::setl2
