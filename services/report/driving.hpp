#pragma once

#include <string_view>
#include <vector>

#include "driver/execution.hpp"

// A driver is a file of statements that run in place of a program's own, so that they can call its
// procedures. The two stay separate sources, so an error in either is shown at its true place.
namespace polysetl::report {

/// Whether a file of this name is in `dialect`, or may be read as if it were. SETL and SETL2 have
/// enough in common to share a driver.
bool can_serve(std::string_view file_name, const Dialect& dialect);

/// Loads the program's definitions, and the statements of the driver that is in its dialect.
/// With `redefines`, a definition replaces an earlier one of its name, as in a notebook. Throws a
/// `SourceError` if no driver can be used.
std::vector<Diagnostic> load_with_driver(driver::Execution& execution, std::vector<Source> sources,
                                         const std::vector<Source>& drivers,
                                         const driver::RunOptions& options, bool redefines);

}  // namespace polysetl::report
