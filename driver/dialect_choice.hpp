#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

// Choosing opens no file, so it is safe before a sandbox is set up. What it yields points at the
// sources, which must therefore be at the addresses that they will keep.
namespace polysetl::driver {

/// The dialect that a source is taken to be in.
struct Choice {
  const Dialect* dialect = nullptr;
  /// They say why, if the file's name would lead a reader to expect another dialect.
  std::vector<Diagnostic> warnings = {};
  /// The parse that decided it, for `Settings::parses`. It is null if none was needed. Sources that
  /// were judged as one SETL program share theirs.
  std::shared_ptr<KeptParse> parse = nullptr;
};

/// Goes by the `#!` line or the extension, and by the content only to tell SETL from SETL2. The
/// dialect is null if those say nothing.
Choice choice_for_file(const Source& source);

/// The dialect that was asked for by `name`, or else that of the file, or else that of its content.
/// Throws a `SourceError` if that is unclear.
Choice choose_dialect(const Source& source, std::string_view name);

/// The same for each source of one program. A file of procedures goes with the main one.
std::vector<Choice> choose_dialects(std::span<const Source* const> sources, std::string_view name);

/// Says that the source is in a language that is not run, or yields "".
std::string describe_lookalike(const Source& source);

}  // namespace polysetl::driver
