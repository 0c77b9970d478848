#pragma once

#include <string>
#include <vector>

#include "cli/execution.hpp"

namespace polysetl::cli {

/// A place in a source, which outlasts the interpreter that held that source.
struct Origin {
  std::string file;
  std::uint32_t line = 0;
  std::string text;
};

struct PrintedLine {
  std::string text;
  /// An index into the recording's origins.
  std::size_t origin;
};

/// What one run of a program did.
struct Recording {
  std::vector<PrintedLine> lines;
  std::vector<Origin> origins;
  ExitStatus status = kSuccess;
  bool has_timed_out = false;
  /// If it failed: the first message, and the whole report.
  std::string error;
  std::string report;
};

Recording record(const Source& source, const RunOptions& options, Input input);

}  // namespace polysetl::cli
