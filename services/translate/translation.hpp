#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/source/diagnostic.hpp"

namespace polysetl::driver {
struct RunOptions;
}

// Writes a SETLB or SETL program in SETL2. docs/translating.md says what is kept, and how.
namespace polysetl::translating {

/// An error says why there is no translation. A warning is a note of where it may differ.
struct Finding {
  Diagnostic diagnostic;
  /// The key of the dialect's rule that a note is about, or "".
  std::string rule = {};
};

/// A line of the translation, and the line of the source that it stands for. Both count from 1.
struct LinePair {
  std::uint32_t source;
  std::uint32_t translation;
};

struct Translation {
  /// The name of the source's dialect, or "" if that could not be told.
  std::string dialect = {};
  /// There is none if any finding is an error.
  std::optional<std::string> text = std::nullopt;
  /// The `--order` with which it must be run, or "".
  std::string order = {};
  /// In the order of the translation. The helpers' lines stand for none of the source.
  std::vector<LinePair> lines = {};
  /// The names of the helpers that it includes.
  std::vector<std::string> helpers = {};
  std::vector<Finding> findings = {};
  /// Keeps the included files that findings point into.
  std::shared_ptr<const void> included = nullptr;
};

/// Only the dialect and the settings of `options` count. The source must outlast the findings.
Translation translate_to_setl2(const Source& source, const driver::RunOptions& options);

std::string report_as_json(const Translation& translation);

}  // namespace polysetl::translating
