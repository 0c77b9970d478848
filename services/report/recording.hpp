#pragma once

#include <functional>
#include <string>
#include <vector>

#include "driver/execution.hpp"
#include "services/report/line_values.hpp"

// Runs a program and keeps what it did as plain data, which outlasts its interpreter.
namespace polysetl::report {

/// A place in a source, which outlasts the interpreter that held that source.
struct Origin {
  std::string file;
  std::uint32_t line = 0;
  std::string text;
};

struct PrintedLine {
  std::string text;
  /// An index into the recording's origins.
  std::size_t origin = 0;
};

/// What one run of a program did.
struct Recording {
  /// For a run that failed at no place in its program.
  static Recording of_failure(driver::ExitStatus status, driver::Ending ending,
                              const std::string& message);

  std::vector<PrintedLine> lines;
  /// No line feed came after the last line.
  bool is_last_line_open = false;
  std::vector<Origin> origins;
  driver::ExitStatus status = driver::kSuccess;
  driver::Ending ending = driver::Ending::Finished;
  /// If it failed: the first message, and the whole report.
  std::string error;
  std::string report;
  /// The name of its dialect and how that prints, unless the program could not be loaded.
  std::string dialect;
  ValueSyntax syntax;
};

/// Runs the program in this process.
Recording record(const Source& source, const driver::RunOptions& options, Input input);
/// The same, but it hands the recording to `report`. So it can report even a run that cannot be
/// stopped without ending the process.
void record_and_report(std::vector<Source> sources, const driver::RunOptions& options, Input input,
                       const std::function<void(Recording)>& report);

}  // namespace polysetl::report
