#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "services/grade/cases.hpp"
#include "services/report/job.hpp"

// Runs each submission on each case. Only the little that a report shows is kept of a run, so the
// time and the memory grow no faster than the class does.
namespace polysetl::grading {

enum class Verdict : std::uint8_t { Pass, Wrong, Error, Time, Memory, Output, Refused };

inline std::string_view name_of(Verdict verdict) {
  constexpr std::array kNames = {"pass", "wrong", "error", "time", "memory", "output", "refused"};
  return kNames[static_cast<std::size_t>(verdict)];
}

/// How one submission did on one case.
struct Mark {
  Verdict verdict = Verdict::Pass;
  /// Only if the verdict is `Wrong`.
  std::optional<Difference> difference = std::nullopt;
  /// Why the run failed, if it did. It is printable.
  std::string diagnostic = {};
  /// For a pass: an `--order` under which it does not pass, or "".
  std::string telling_order = {};

  /// The verdict as a table shows it, with a star if it depends on the order of sets.
  [[nodiscard]] std::string label() const {
    return std::string(name_of(verdict)) + (telling_order.empty() ? "" : "*");
  }
  /// A few printable lines for the teacher. It is empty for a plain pass.
  [[nodiscard]] std::string explanation() const;
};

struct GradedSubmission {
  std::string name;
  /// One for each case.
  std::vector<Mark> marks;
  /// The name of the dialect that it was taken for, or "" if that was never settled.
  std::string dialect = {};
  /// Each is printable, and has one or more lines.
  std::vector<std::string> warnings = {};

  [[nodiscard]] std::size_t passes() const;
};

struct Grades {
  std::vector<std::string> case_names;
  std::vector<GradedSubmission> submissions;

  [[nodiscard]] bool all_pass() const;
  /// One or two sentences.
  [[nodiscard]] std::string summary() const;
};

struct Assignment {
  std::filesystem::path cases;
  std::vector<std::string> submissions;
  Matching matching = Matching::ByValue;
  driver::RunOptions options;
  /// How many runs may go on at once. With one, no thread is started.
  std::size_t jobs = 1;
};

/// It is told how many of how many marks are done, by one thread at a time.
using Progress = std::function<void(std::size_t done, std::size_t all)>;

/// Throws a `SourceError` before anything runs if the assignment is at fault, and `Interrupted`
/// after Ctrl-C. What is wrong with a submission shows only in its marks.
Grades grade(Assignment assignment, const report::Runner& run, const Progress& progress);

/// Something to tell the teacher about a submission. Marks that have the same explanation share
/// one, as when the program does not compile. The warnings are one too, which is about no case.
struct Finding {
  /// Such as "case1, case2: wrong".
  std::string heading;
  std::string explanation;
  std::vector<std::size_t> cases = {};
};

std::vector<Finding> findings_about(const GradedSubmission& submission, const Grades& grades);

// The reports hold the same results. Each has a source file of its own.
std::string grades_as_text(const Grades& grades, std::size_t width);
std::string grades_as_json(const Grades& grades);
std::string grades_as_csv(const Grades& grades);
std::string grades_as_html(const Grades& grades);

}  // namespace polysetl::grading
