#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/printable.hpp"
#include "services/grade/grades.hpp"

namespace polysetl::grading {
namespace {

constexpr std::size_t kColumnGap = 2;

struct Column {
  /// The heading, and then a cell for each submission.
  std::vector<std::string> cells;
  std::size_t width = 0;

  explicit Column(std::string_view heading) { add(heading); }

  void add(std::string_view text) {
    cells.push_back(utf8::expand_tabs(driver::printable(text)));
    width = std::max<std::size_t>(width, utf8::width(cells.back()) + kColumnGap);
  }
};

std::string format_columns(const std::vector<const Column*>& columns) {
  std::string text;
  for (std::size_t row = 0; row < columns[0]->cells.size(); ++row) {
    for (const Column* column : columns) {
      const std::string& cell = column->cells[row];
      text += cell;
      text.append(column != columns.back() ? column->width - utf8::width(cell) : 0, ' ');
    }
    text += '\n';
  }
  return text + '\n';
}

/// The columns that do not fit across the width go in further tables.
std::string format_marks(const Grades& grades, std::size_t width) {
  Column names("submission");
  Column scores("passed");
  Column points("points");
  const std::size_t count = grades.cases.size();
  std::vector<Column> details;
  details.reserve(count + 1);
  for (const GradedCase& test : grades.cases) {
    details.emplace_back(test.name);
  }
  details.emplace_back("dialect");
  for (const GradedSubmission& submission : grades.submissions) {
    names.add(submission.name);
    scores.add(fmt::format("{}/{}", submission.passes(), count));
    points.add(score_of(submission, grades));
    for (std::size_t index = 0; index < count; ++index) {
      details[index].add(submission.marks[index].label());
    }
    details.back().add(submission.dialect.empty() ? "-" : upper_case(submission.dialect));
  }
  std::string text;
  for (auto next = details.begin(); next != details.end();) {
    std::vector<const Column*> columns = {&names, &scores};
    std::size_t used = names.width + scores.width;
    if (grades.is_weighted()) {
      columns.push_back(&points);
      used += points.width;
    }
    do {
      used += next->width;
      columns.push_back(&*next++);
    } while (next != details.end() && used + next->width <= width + kColumnGap);
    text += format_columns(columns);
  }
  return text;
}

std::string format_pass_rates(const Grades& grades) {
  Column names("case");
  Column rates("passed");
  for (std::size_t index = 0; index < grades.cases.size(); ++index) {
    names.add(grades.cases[index].name + (grades.cases[index].is_hidden ? " (hidden)" : ""));
    rates.add(pass_rate_of(index, grades));
  }
  return format_columns({&names, &rates});
}

std::string format_failures(const Grades& grades) {
  std::string text;
  for (const FailureGroup& group : group_failures(grades)) {
    text += fmt::format("{}: {}\n  {}\n  {}\n\n", count_of(group.names.size(), "submission"),
                        group.verdicts, group.cause, driver::printable(join(group.names, ", ")));
  }
  return text;
}

}  // namespace

std::string grades_as_text(const Grades& grades, std::size_t width) {
  std::string text = format_marks(grades, width);
  for (const GradedSubmission& submission : grades.submissions) {
    for (const Finding& finding : findings_about(submission, grades)) {
      text += fmt::format("{}, {}\n", driver::printable(submission.name), finding.heading);
      for (const std::string_view line : lines_of(finding.explanation)) {
        text += fmt::format("  {}\n", line);
      }
      text += '\n';
    }
  }
  if (grades.submissions.size() > 1 && !grades.all_pass()) {
    text += format_pass_rates(grades) + format_failures(grades);
  }
  return text + grades.summary() + '\n';
}

}  // namespace polysetl::grading
