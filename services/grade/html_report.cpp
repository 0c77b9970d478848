#include <fmt/core.h>

#include "core/source/text.hpp"
#include "services/grade/grading.hpp"
#include "services/report/web_page.hpp"

namespace polysetl::grading {

std::string grades_as_html(const Grades& grades) {
  std::string headings;
  for (const std::string& name : grades.case_names) {
    headings += fmt::format("<th>{}</th>", report::escape_html(name));
  }
  const auto cell = [&](std::size_t index, std::string_view style, std::string_view content) {
    return fmt::format(R"(<td class="{}" title="{}">{}</td>)", style,
                       report::escape_html(grades.case_names[index]), content);
  };
  std::string rows;
  std::string details;
  std::size_t anchor = 0;
  for (const GradedSubmission& submission : grades.submissions) {
    const std::string name = report::escape_html(submission.name);
    const std::vector<Finding> findings = findings_about(submission);
    details += findings.empty() ? "" : fmt::format("<h2>{}</h2>\n", name);
    std::vector<std::string> cells;
    for (std::size_t index = 0; index < submission.marks.size(); ++index) {
      cells.push_back(cell(index, "passes", "pass"));
    }
    for (const Finding& finding : findings) {
      const Mark& mark = *finding.mark;
      details += fmt::format("<div class=\"failure\" id=\"f{}\"><p>{}</p><pre>{}</pre></div>\n",
                             ++anchor, report::escape_html(heading_of(finding, grades)),
                             report::escape_html(mark.explanation()));
      for (const std::size_t index : finding.cases) {
        cells[index] = cell(index, mark.verdict == Verdict::Pass ? "doubtful" : "differs",
                            fmt::format("<a href=\"#f{}\">{}</a>", anchor, mark.label()));
      }
    }
    rows += fmt::format("<tr><th>{}</th><td>{}/{}</td>{}</tr>\n", name, submission.passes(),
                        cells.size(), join(cells, ""));
  }
  return report::web_page("Grades", fmt::format(R"(<h1>Grades</h1>
<p>{}</p>
<div class="scrolls" tabindex="0"><table class="marks">
<thead><tr><th>Submission</th><th>Passed</th>{}</tr></thead>
<tbody>
{}</tbody>
</table></div>
{})",
                                                grades.summary(), headings, rows, details));
}

}  // namespace polysetl::grading
