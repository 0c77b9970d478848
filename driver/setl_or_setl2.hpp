#pragma once

#include "core/dialect.hpp"

// Old files of SETL and of SETL2 both end in `.stl`, and many short programs are valid in both, so
// the content has to decide between the two. SETL2 is preferred: a file is taken for SETL only if
// it could not run as SETL2, or if its `#!` line says so.
namespace polysetl::driver {

/// Whether the source starts with a `#!` line that names `setl`.
bool asks_for_setl(const Source& source);

/// The dialect of a source that is in one of the two. If it is faulty in both, this is the one in
/// which it has fewer errors. A file named `.setl` that is taken for SETL2, though it is also valid
/// SETL, adds a warning to `warnings`, which may be null.
const Dialect& setl_or_setl2(const Source& source, Diagnostics* warnings);

}  // namespace polysetl::driver
