#include "services/grade/grades.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/printable.hpp"

namespace polysetl::grading {
namespace {

/// Three tenths of a point should add up to 0.3.
double without_rounding_error(double points) {
  constexpr double kMillion = 1e6;
  return std::round(points * kMillion) / kMillion;
}

std::string name_cases(const std::vector<std::size_t>& cases, const Grades& grades) {
  std::string names;
  for (const std::size_t index : cases) {
    names += (names.empty() ? "" : ", ") + driver::printable(grades.cases[index].name);
  }
  return cases.size() > 1 && cases.size() == grades.cases.size() ? "every case" : names;
}

std::string describe_verdicts(const GradedSubmission& submission, const Grades& grades) {
  std::map<Verdict, std::vector<std::size_t>> by_verdict;
  for (std::size_t index = 0; index < submission.marks.size(); ++index) {
    by_verdict[submission.marks[index].verdict].push_back(index);
  }
  by_verdict.erase(Verdict::Pass);
  std::vector<std::string> parts;
  parts.reserve(by_verdict.size());
  for (const auto& [verdict, cases] : by_verdict) {
    parts.push_back(fmt::format("{} on {}", name_of(verdict), name_cases(cases, grades)));
  }
  return join(parts, "; ");
}

/// It has no sign that a shell, a link or any common file system gives a meaning to.
std::string safe_file_name(std::string_view name) {
  constexpr std::size_t kLongest = 50;
  std::string safe = driver::printable(name);
  for (char& c : safe) {
    const bool is_safe =
        static_cast<unsigned char>(c) > '\x7F' || is_name_character(c) || c == '-' || c == '.';
    c = is_safe ? c : '_';
  }
  safe.erase(0, safe.find_first_not_of("._-"));
  // The end of a long path tells more than its start.
  while (utf8::prefix(safe, kLongest).size() < safe.size()) {
    safe.erase(0, utf8::prefix(safe, 1).size());
  }
  return safe.empty() || safe.front() == '.' || safe.front() == '-' ? '_' + safe : safe;
}

}  // namespace

std::size_t GradedSubmission::passes() const {
  return std::ranges::count(marks, Verdict::Pass, &Mark::verdict);
}

bool Grades::all_pass() const {
  return std::ranges::all_of(submissions, [&](const GradedSubmission& submission) {
    return submission.passes() == cases.size();
  });
}

std::size_t Grades::passes_of_case(std::size_t index) const {
  return std::ranges::count_if(submissions, [&](const GradedSubmission& submission) {
    return submission.marks[index].verdict == Verdict::Pass;
  });
}

double Grades::points_of(const GradedSubmission& submission) const {
  double points = 0;
  for (std::size_t index = 0; index < cases.size(); ++index) {
    points += submission.marks[index].verdict == Verdict::Pass ? cases[index].points : 0;
  }
  return without_rounding_error(points);
}

double Grades::possible_points() const {
  double points = 0;
  for (const GradedCase& test : cases) {
    points += test.points;
  }
  return without_rounding_error(points);
}

bool Grades::is_weighted() const {
  return std::ranges::any_of(cases, [](const GradedCase& test) { return test.points != 1; });
}

std::string Grades::summary() const {
  std::size_t perfect = 0;
  std::size_t doubtful = 0;
  for (const GradedSubmission& submission : submissions) {
    perfect += submission.passes() == cases.size() ? 1 : 0;
    doubtful += std::ranges::count_if(submission.marks,
                                      [](const Mark& mark) { return !mark.telling_order.empty(); });
  }
  return fmt::format("{} of {} passed every case.{}", perfect,
                     count_of(submissions.size(), "submission"),
                     doubtful > 0 ? " A pass with * depends on the order of sets." : "");
}

std::string spell_points(double points) {
  return fmt::format("{}", points);
}

std::string score_of(const GradedSubmission& submission, const Grades& grades) {
  return spell_points(grades.points_of(submission)) + '/' + spell_points(grades.possible_points());
}

std::string pass_rate_of(std::size_t case_index, const Grades& grades) {
  const std::size_t passes = grades.passes_of_case(case_index);
  const std::size_t all = grades.submissions.size();
  return fmt::format("{} of {} ({}%)", passes, all,
                     (100 * passes + all / 2) / std::max<std::size_t>(all, 1));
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

std::vector<FailureGroup> group_failures(const Grades& grades) {
  std::vector<FailureGroup> groups;
  std::map<std::pair<std::string, std::string>, std::size_t> positions;
  for (const GradedSubmission& submission : grades.submissions) {
    const auto first = std::ranges::find_if(
        submission.marks, [](const Mark& mark) { return mark.verdict != Verdict::Pass; });
    if (first == submission.marks.end()) {
      continue;
    }
    const bool is_one_cause = std::ranges::count(submission.marks, first->cause, &Mark::cause) ==
                              std::ssize(submission.marks);
    const std::string& case_name = grades.cases[first - submission.marks.begin()].name;
    FailureGroup group{
        describe_verdicts(submission, grades),
        driver::printable(is_one_cause ? first->cause : case_name + ": " + first->cause)};
    const auto [entry, is_new] =
        positions.try_emplace({group.verdicts, group.cause}, groups.size());
    if (is_new) {
      groups.push_back(std::move(group));
    }
    groups[entry->second].names.push_back(submission.name);
  }
  std::ranges::stable_sort(groups, std::greater(),
                           [](const FailureGroup& group) { return group.names.size(); });
  return groups;
}

std::vector<std::string> file_names_for(const Grades& grades) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const GradedSubmission& submission : grades.submissions) {
    std::string name = safe_file_name(submission.student);
    while (!taken.insert(lower_case(name)).second) {
      name += fmt::format("-{}", names.size() + 1);
    }
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace polysetl::grading
