#pragma once

#include <functional>
#include <string>
#include <vector>

#include "driver/execution.hpp"
#include "services/report/line_values.hpp"

// Runs a program and keeps what it did as plain data, which outlasts its interpreter.
namespace polysetl::report {

/// The statement that printed a line.
struct Origin {
  std::string file;
  std::uint32_t line = 0;
  std::string text;
};

struct PrintedLine {
  std::string text;
  /// An index into the recording's origins.
  std::size_t origin = 0;
  /// How much of it had been printed when the program last read input, as after "Size? ".
  std::size_t prompt_length = 0;
};

/// What one run of a program did.
struct Recording {
  /// For a run that failed at no place in its program.
  static Recording of_failure(driver::ExitStatus status, driver::Ending ending,
                              const std::string& message);

  std::vector<PrintedLine> lines;
  /// No line feed came after the last line.
  bool is_last_line_open = false;
  /// How many lines were complete when the program first read input, if it printed more afterwards.
  std::size_t lines_before_reading = 0;
  std::vector<Origin> origins;
  driver::ExitStatus status = driver::kSuccess;
  driver::Ending ending = driver::Ending::Finished;
  /// If it failed: the first message, and the whole report.
  std::string error;
  std::string report;
  /// Each is as a terminal would show it.
  std::vector<std::string> warnings;
  /// The name of the dialect that it was taken for, or "" if that was never settled.
  std::string dialect;
  ValueSyntax syntax;

  /// A line after the last counts as empty, so blank lines at the end make no difference by value.
  [[nodiscard]] StyledLine styled_line(std::size_t index) const {
    return {index < lines.size() ? lines[index].text : std::string_view(), syntax};
  }
};

/// Takes a recording, and ends the process. It may return instead if the run finished.
using LastWords = std::function<void(Recording)>;

/// Runs a program in this process. If there are `last_words`, they get the recording instead, even
/// that of a run which cannot be stopped, as inside one vast multiplication.
Recording record(std::vector<Source> sources, const driver::RunOptions& options, Input input,
                 const LastWords& last_words = nullptr);

/// Loads something into an execution, and yields what `Execution::load` does.
using Loading = std::function<std::vector<Diagnostic>(driver::Execution&)>;

/// `record` for a program that comes in parts. Each is loaded and run, until one fails.
Recording record_parts(const std::vector<Loading>& parts, const driver::RunOptions& options,
                       Input input, const LastWords& last_words);

}  // namespace polysetl::report
