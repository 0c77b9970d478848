#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "driver/printable.hpp"
#include "services/grade/grades.hpp"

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

/// A spreadsheet would make a number or a date of a name such as `007` or `3-12`.
std::string name_field(const std::string& name) {
  constexpr std::size_t kExactDigits = 11;
  const bool is_plain_number =
      std::ranges::all_of(name, is_digit) && !name.starts_with('0') && name.size() <= kExactDigits;
  const bool would_change = !name.empty() && is_digit(name[0]) && !is_plain_number &&
                            name.find_first_not_of("0123456789.,-/:%eE ") == std::string::npos;
  return csv_field(would_change ? '\'' + name : name);
}

}  // namespace

std::string grades_as_csv(const Grades& grades) {
  // Without this mark at its start, Excel does not take a file to be in UTF-8.
  std::string text = "\xEF\xBB\xBF";
  text +=
      "submission,case,verdict,depends_on_order,explanation,dialect,warnings,points,total_"
      "points\r\n";
  for (const GradedSubmission& submission : grades.submissions) {
    const std::string total = spell_points(grades.points_of(submission));
    for (std::size_t index = 0; index < submission.marks.size(); ++index) {
      const Mark& mark = submission.marks[index];
      text += fmt::format(
          "{},{},{},{},{},{},{},{},{}\r\n", name_field(submission.name),
          csv_field(grades.cases[index].name), name_of(mark.verdict), !mark.telling_order.empty(),
          csv_field(mark.explanation()), csv_field(submission.dialect),
          csv_field(join(submission.warnings, "\n")),
          spell_points(mark.verdict == Verdict::Pass ? grades.cases[index].points : 0), total);
    }
  }
  return text;
}

}  // namespace polysetl::grading
