// The wording that the reports share.

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/source/text.hpp"
#include "driver/printable.hpp"
#include "services/grade/grading.hpp"

namespace polysetl::grading {
namespace {

std::string describe_side(const std::optional<std::string>& line) {
  if (!line) {
    return "(no more lines)";
  }
  return line->empty() ? "(an empty line)" : driver::printable(*line);
}

std::string describe_difference(const Difference& difference) {
  std::string text =
      fmt::format("line {} differs{}\nexpected: {}\nprinted:  {}", difference.line,
                  difference.is_invisible ? ", only in its blanks or its line end" : "",
                  describe_side(difference.expected), describe_side(difference.printed));
  if (const report::Origin& origin = difference.origin; !origin.file.empty()) {
    text += fmt::format("\nby {}:{}: {}", driver::printable(origin.file), origin.line,
                        driver::printable(origin.text));
  }
  return text;
}

std::string name_cases(const std::vector<std::size_t>& cases, const Grades& grades) {
  std::string names;
  for (const std::size_t index : cases) {
    names += (names.empty() ? "" : ", ") + driver::printable(grades.case_names[index]);
  }
  return cases.size() > 1 && cases.size() == grades.case_names.size() ? "every case" : names;
}

}  // namespace

std::string Mark::explanation() const {
  if (!telling_order.empty()) {
    return "it depends on the order of sets, and fails with --order " + telling_order;
  }
  return difference ? describe_difference(*difference) : diagnostic;
}

std::size_t GradedSubmission::passes() const {
  return std::ranges::count(marks, Verdict::Pass, &Mark::verdict);
}

bool Grades::all_pass() const {
  return std::ranges::all_of(submissions, [&](const GradedSubmission& submission) {
    return submission.passes() == case_names.size();
  });
}

std::string Grades::summary() const {
  std::size_t perfect = 0;
  std::size_t doubtful = 0;
  for (const GradedSubmission& submission : submissions) {
    perfect += submission.passes() == case_names.size() ? 1 : 0;
    doubtful += std::ranges::count_if(submission.marks,
                                      [](const Mark& mark) { return !mark.telling_order.empty(); });
  }
  return fmt::format("{} of {} passed every case.{}", perfect,
                     count_of(submissions.size(), "submission"),
                     doubtful > 0 ? " A pass with * depends on the order of sets." : "");
}

std::vector<Finding> findings_about(const GradedSubmission& submission, const Grades& grades) {
  std::vector<Finding> findings;
  std::map<std::string, std::size_t> positions;
  for (std::size_t index = 0; index < submission.marks.size(); ++index) {
    const Mark& mark = submission.marks[index];
    if (mark.verdict != Verdict::Pass || !mark.telling_order.empty()) {
      const auto [entry, is_new] =
          positions.try_emplace(mark.label() + mark.explanation(), findings.size());
      if (is_new) {
        findings.push_back({mark.label(), mark.explanation()});
      }
      findings[entry->second].cases.push_back(index);
    }
  }
  for (Finding& finding : findings) {
    finding.heading = fmt::format("{}: {}", name_cases(finding.cases, grades), finding.heading);
  }
  if (!submission.warnings.empty()) {
    findings.push_back(
        {count_of(submission.warnings.size(), "warning"), join(submission.warnings, "\n")});
  }
  return findings;
}

}  // namespace polysetl::grading
