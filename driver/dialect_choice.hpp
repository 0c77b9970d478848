#pragma once

#include <string>
#include <string_view>

#include "core/dialect.hpp"

namespace polysetl::driver {

/// The dialect that a source's `#!` line or extension gives it, or null. Its content decides
/// between SETL and SETL2, which takes a parse, and may add a warning to `warnings`.
const Dialect* dialect_of_file(const Source& source, Diagnostics* warnings = nullptr);

/// The dialect that was asked for by name, or else that of the file, or else that of its content.
/// Throws a `SourceError` if that is unclear.
const Dialect& dialect_of(const Source& source, std::string_view name,
                          Diagnostics* warnings = nullptr);

/// Says that the source is in a language that is not run, or yields "".
std::string describe_lookalike(const Source& source);

}  // namespace polysetl::driver
