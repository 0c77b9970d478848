#include <fmt/core.h>

#include "core/source/text.hpp"
#include "driver/printable.hpp"
#include "services/grade/grading.hpp"

namespace polysetl::grading {
namespace {

/// A spreadsheet runs a cell that starts like a formula, even in quotes. An apostrophe before the
/// sign makes it text. Some spreadsheets also start a cell after a semicolon, a tab or a line feed.
std::string csv_field(std::string_view bytes) {
  const auto is_among = [](char c, std::string_view set) {
    return set.find(c) != std::string_view::npos;
  };
  std::string field = "\"";
  bool may_start_cell = true;
  for (const char c : driver::printable(bytes, true)) {
    if (may_start_cell && is_among(c, "=+-@")) {
      field += '\'';
    }
    field.append(c == '"' ? 2 : 1, c);
    may_start_cell = is_among(c, ";\t\n") || (may_start_cell && is_among(c, " \""));
  }
  return field + '"';
}

}  // namespace

std::string grades_as_csv(const Grades& grades) {
  std::string text = "submission,case,verdict,depends_on_order,explanation,dialect,warnings\r\n";
  for (const GradedSubmission& submission : grades.submissions) {
    for (std::size_t index = 0; index < submission.marks.size(); ++index) {
      const Mark& mark = submission.marks[index];
      text +=
          fmt::format("{},{},{},{},{},{},{}\r\n", csv_field(submission.name),
                      csv_field(grades.case_names[index]), name_of(mark.verdict),
                      !mark.telling_order.empty(), csv_field(mark.explanation()),
                      csv_field(submission.dialect), csv_field(join(submission.warnings, "\n")));
    }
  }
  return text;
}

}  // namespace polysetl::grading
