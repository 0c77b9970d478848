#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "services/judge/exercise.hpp"
#include "services/judge/matching.hpp"
#include "services/report/job.hpp"

// Judges one answer on one case. It is given the way to run a program, so the same code serves the
// `grade` command, where each run is a confined process, and the web page, which has one process.
namespace polysetl::judging {

enum class Verdict : std::uint8_t { Pass, Wrong, Error, Time, Memory, Output, Refused };

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array kNames = {"pass", "wrong", "error", "time", "memory", "output", "refused"};
  return kNames[static_cast<std::size_t>(verdict)];
}

/// A student's program.
struct Answer {
  std::vector<File> sources;
  /// The one file or the folder that it may read. If it is empty, the answer is on no disk.
  std::filesystem::path home = {};
  /// The sources are the cells of a notebook, which run one after another.
  bool is_notebook = false;
  /// The dialect that a notebook says it is in. If it is empty, the exercise or the sources decide.
  std::string dialect = {};
};

/// What it takes to run programs. One thread may use it at a time.
struct Bench {
  report::Runner run;
  /// A folder that the judge may make, fill and remove. Nothing else may be in it.
  std::filesystem::path scratch;
  /// The exercise's dialect and limits take the place of those here, and the sandbox is always on.
  driver::RunOptions options = {};
};

/// How one answer did on one case. Its texts are short and printable, whatever the program did.
struct Mark {
  /// For an answer that could not be run.
  static Mark of_failure(Verdict verdict, std::string_view reason);

  Verdict verdict = Verdict::Pass;
  /// Null unless a comparison found the output wrong.
  std::shared_ptr<const Difference> difference = nullptr;
  /// The error with its place and its hints, or what the checker said.
  std::string diagnostic = {};
  /// What went wrong in one line that names no place, so that like failures have the same one.
  std::string cause = {};
  /// The start and the end of the output, unless it passed.
  std::string printed = {};
  /// For a pass: an `--order` under which it does not pass, or "".
  std::string telling_order = {};

  /// The verdict as a table shows it, with a star if it depends on the order of sets.
  [[nodiscard]] std::string label() const {
    return std::string(name_of(verdict)) + (telling_order.empty() ? "" : "*");
  }
  /// A few lines that say why. It is empty for a plain pass.
  [[nodiscard]] std::string explanation() const;
};

/// A mark, and what loading the answer showed.
struct Trial {
  Mark mark;
  /// The name of the dialect that it was taken for, or "" if that was never settled.
  std::string dialect = {};
  /// None comes from a hidden case, so a student may see them all.
  std::vector<std::string> warnings = {};
};

/// Readies an exercise for `judge`. It runs the solution for each case that lacks its expected
/// output, and tries each checker. Throws a `SourceError` if one of those programs is at fault.
void prepare(Exercise& exercise, const Bench& bench);

/// Whatever is wrong with the answer shows only in the mark. Throws `Interrupted` after Ctrl-C.
Trial judge(const Exercise& exercise, const Case& test, const Answer& answer, const Bench& bench);

}  // namespace polysetl::judging
