#pragma once

#include <functional>
#include <string>
#include <vector>

#include "services/judge/judge.hpp"

// The results for a class, and the reports that are made from them. Only the little that a report
// shows is kept of a run.
namespace polysetl::grading {

using judging::Mark;
using judging::Verdict;

struct GradedCase {
  std::string name;
  double points = 1;
  bool is_hidden = false;
  /// The printable start of its input.
  std::string input = {};
};

struct GradedSubmission {
  /// These two are as in its `HandIn`.
  std::string name;
  std::string student;
  /// One for each case.
  std::vector<Mark> marks;
  /// It had no program to run, so its marks are all alike and tell nothing about their cases.
  bool is_unopened = false;
  /// The name of the dialect that it was taken for, or "" if that was never settled.
  std::string dialect = {};
  /// Each is printable, and has one or more lines.
  std::vector<std::string> warnings = {};

  [[nodiscard]] std::size_t passes() const;
};

struct Grades {
  std::vector<GradedCase> cases;
  std::vector<GradedSubmission> submissions;

  [[nodiscard]] bool all_pass() const;
  /// How many submissions passed the case with this index.
  [[nodiscard]] std::size_t passes_of_case(std::size_t index) const;
  [[nodiscard]] double points_of(const GradedSubmission& submission) const;
  [[nodiscard]] double possible_points() const;
  /// Whether the points say more than the count of passes does.
  [[nodiscard]] bool is_weighted() const;
  /// One or two sentences.
  [[nodiscard]] std::string summary() const;
};

/// Such as "2.5".
std::string spell_points(double points);
/// Such as "2.5/10".
std::string score_of(const GradedSubmission& submission, const Grades& grades);
/// Such as "24 of 30 (80%)".
std::string pass_rate_of(std::size_t case_index, const Grades& grades);

/// Something to tell the teacher about a submission. Marks that have the same explanation share
/// one, as when the program does not compile. The warnings are one too, which is about no case.
struct Finding {
  /// Such as "case1, case2: wrong".
  std::string heading;
  std::string explanation;
  std::vector<std::size_t> cases = {};
};

std::vector<Finding> findings_about(const GradedSubmission& submission, const Grades& grades);

/// Submissions that have the same verdict on every case, and the same cause for their first
/// failure.
struct FailureGroup {
  /// Such as "wrong on case1, case2; time on case3".
  std::string verdicts;
  /// That cause, after the name of its case.
  std::string cause;
  std::vector<std::string> names = {};
};

/// The largest comes first.
std::vector<FailureGroup> group_failures(const Grades& grades);

// The teacher's reports hold the same results. Each has a source file of its own.
std::string grades_as_text(const Grades& grades, std::size_t width);
std::string grades_as_csv(const Grades& grades);
std::string grades_as_html(const Grades& grades);
/// This one is the longest by far, so it is handed to `write` a submission at a time.
void write_grades_as_json(const Grades& grades, const std::function<void(std::string_view)>& write);

// These are for one student. They tell nothing of a hidden case but whether it passed.
std::string feedback_page(const GradedSubmission& submission, const Grades& grades);
std::string gradescope_results(const GradedSubmission& submission, const Grades& grades);

/// For each submission, a name that is safe for a file and that no other has, even in another case.
std::vector<std::string> file_names_for(const Grades& grades);

}  // namespace polysetl::grading
