#pragma once

#include <memory>
#include <string>
#include <vector>

#include "driver/dialects.hpp"
#include "driver/options.hpp"
#include "driver/outcome.hpp"

// Checks or runs a program in any dialect, in one call. Nothing here prints or ends the process:
// what is wrong with a program comes back in the report.
namespace polysetl::driver {

/// What happened to a set of sources.
struct Report {
  /// A source whose dialect could not be told is left out, and has an error.
  std::vector<TakenFile> files = {};
  /// The warnings and errors from loading, and then any errors of the run.
  std::vector<Diagnostic> diagnostics = {};
  Ending ending = Ending::Finished;
  ExitStatus status = kSuccess;
  /// The texts that the diagnostics point into.
  std::vector<std::shared_ptr<const Source>> sources = {};
};

/// Runs the sources as one program. For as long as that takes, Ctrl-C and a request to terminate
/// interrupt the program instead of ending the process, so one run may go on at a time.
Report run(std::vector<Source> sources, RunOptions options, Input& input, Output& output);

/// Finds errors and warnings without running. The sources need not be of one program: those in
/// SETL2 are checked together, as are a SETL program and its files of procedures, and any other is
/// checked by itself.
Report check(const std::vector<Source>& sources, RunOptions options);

}  // namespace polysetl::driver
