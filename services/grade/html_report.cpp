#include <fmt/core.h>

#include "core/source/text.hpp"
#include "services/grade/grading.hpp"
#include "services/report/web_page.hpp"

namespace polysetl::grading {

using report::escape_html;

std::string grades_as_html(const Grades& grades) {
  std::string headings;
  for (const std::string& name : grades.case_names) {
    headings += fmt::format("<th>{}</th>", escape_html(name));
  }
  const auto cell = [&](std::size_t index, std::string_view style, std::string_view content) {
    return fmt::format(R"(<td class="{}" title="{}">{}</td>)", style,
                       escape_html(grades.case_names[index]), content);
  };
  std::string rows;
  std::string details;
  std::size_t anchor = 0;
  for (const GradedSubmission& submission : grades.submissions) {
    const std::string name = escape_html(submission.name);
    const std::vector<Finding> findings = findings_about(submission, grades);
    details += findings.empty() ? "" : fmt::format("<h2>{}</h2>\n", name);
    std::vector<std::string> cells;
    for (std::size_t index = 0; index < submission.marks.size(); ++index) {
      cells.push_back(cell(index, "passes", "pass"));
    }
    for (const Finding& finding : findings) {
      details +=
          fmt::format("<div class=\"failure\" id=\"f{}\"><p>{}</p><pre>{}</pre></div>\n", ++anchor,
                      escape_html(finding.heading), escape_html(finding.explanation));
      for (const std::size_t index : finding.cases) {
        const Mark& mark = submission.marks[index];
        cells[index] = cell(index, mark.verdict == Verdict::Pass ? "doubtful" : "differs",
                            fmt::format("<a href=\"#f{}\">{}</a>", anchor, mark.label()));
      }
    }
    rows +=
        fmt::format("<tr><th>{}</th><td>{}/{}</td>{}<td>{}</td></tr>\n", name, submission.passes(),
                    cells.size(), join(cells, ""), escape_html(upper_case(submission.dialect)));
  }
  return report::web_page("Grades", fmt::format(R"(<h1>Grades</h1>
<p>{}</p>
<div class="scrolls" tabindex="0"><table class="marks">
<thead><tr><th>Submission</th><th>Passed</th>{}<th>Dialect</th></tr></thead>
<tbody>
{}</tbody>
</table></div>
{})",
                                                grades.summary(), headings, rows, details));
}

}  // namespace polysetl::grading
