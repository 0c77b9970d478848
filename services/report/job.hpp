#pragma once

#include <chrono>
#include <optional>

#include "compat/source_files.hpp"
#include "services/report/recording.hpp"

// Comparing and grading describe each run as a job, and are given the way to run one. On a computer
// that is usually a worker process, which services/sandbox provides. A browser has only one
// process.
namespace polysetl::report {

struct Job {
  driver::RunOptions options;
  std::vector<compat::SourceFile> files;
  /// Where to run it. Empty for the working folder.
  std::filesystem::path folder = {};
  /// If there are any, the one in the program's dialect runs in place of its own statements.
  std::vector<compat::SourceFile> drivers = {};
  /// The files are the cells of a notebook, which run one after another.
  bool is_notebook = false;
  /// A source that shows no sign of its dialect is taken for the usual one, rather than refused.
  bool presumes_dialect = false;
  /// It differs only in its set order from one that has just run, on the same input.
  bool is_repetition = false;
};

using Deadline = std::chrono::steady_clock::time_point;

/// Yields all of a program's input, or nothing if it has not all come by the deadline. It is called
/// only if the program reads.
using InputSupply = std::function<std::optional<std::string_view>(Deadline)>;

/// Whatever goes wrong in the program, the result is a recording of that.
using Runner = std::function<Recording(const Job&, const InputSupply&)>;
/// Makes a runner for the thread that calls it.
using RunnerSupply = std::function<Runner()>;

/// A `Runner` for one thread at a time. Only the interpreter's own checks keep the job's limits.
Recording run_in_this_process(const Job& job, const InputSupply& input);
/// The part of a job that is the same in any process: `record`, once the folder has been entered.
Recording record_job(const Job& job, const InputSupply& input, const LastWords& last_words);

/// The time at which a job that starts now has used up its time.
Deadline deadline_of(const Job& job);

/// Runs the job under `tries` random set orders. Yields the first `--order` whose recording is not
/// `as_expected`, or "".
std::string find_telling_order(const Runner& run, Job job, const InputSupply& input, int tries,
                               const std::function<bool(const Recording&)>& as_expected);

}  // namespace polysetl::report
