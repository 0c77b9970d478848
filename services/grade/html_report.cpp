#include <fmt/core.h>

#include "core/source/text.hpp"
#include "services/grade/grades.hpp"
#include "services/report/web_page.hpp"

namespace polysetl::grading {
namespace {

using report::escape_html;

std::string describe_cases_in_html(const Grades& grades) {
  std::string rows;
  for (std::size_t index = 0; index < grades.cases.size(); ++index) {
    const GradedCase& test = grades.cases[index];
    rows += fmt::format("<tr><th>{}{}</th><td>{}</td><td>{}</td></tr>\n", escape_html(test.name),
                        test.is_hidden ? " (hidden)" : "", spell_points(test.points),
                        pass_rate_of(index, grades));
  }
  return fmt::format(R"(<h2>Cases</h2>
<table>
<thead><tr><th>Case</th><th>Points</th><th>Passed</th></tr></thead>
<tbody>
{}</tbody>
</table>
)",
                     rows);
}

std::string describe_failures_in_html(const Grades& grades) {
  std::string html;
  for (const FailureGroup& group : group_failures(grades)) {
    html += fmt::format("<div class=\"failure\"><p>{}: {}</p><pre>{}</pre><p>{}</p></div>\n",
                        count_of(group.names.size(), "submission"), escape_html(group.verdicts),
                        escape_html(group.cause), escape_html(join(group.names, ", ")));
  }
  return html.empty() ? "" : "<h2>Ways of failing</h2>\n" + html;
}

}  // namespace

std::string grades_as_html(const Grades& grades) {
  std::string headings = grades.is_weighted() ? "<th>Points</th>" : "";
  for (const GradedCase& test : grades.cases) {
    headings += fmt::format("<th>{}</th>", escape_html(test.name));
  }
  const auto cell = [&](std::size_t index, std::string_view style, std::string_view content) {
    return fmt::format(R"(<td class="{}" title="{}">{}</td>)", style,
                       escape_html(grades.cases[index].name), content);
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
    const std::string points =
        grades.is_weighted() ? "<td>" + score_of(submission, grades) + "</td>" : "";
    rows += fmt::format("<tr><th>{}</th><td>{}/{}</td>{}<td>{}</td></tr>\n", name,
                        submission.passes(), cells.size(), points + join(cells, ""),
                        escape_html(upper_case(submission.dialect)));
  }
  return report::web_page("Grades", fmt::format(R"(<h1>Grades</h1>
<p>{}</p>
<div class="scrolls" tabindex="0"><table class="marks">
<thead><tr><th>Submission</th><th>Passed</th>{}<th>Dialect</th></tr></thead>
<tbody>
{}</tbody>
</table></div>
{})",
                                                grades.summary(), headings, rows,
                                                describe_cases_in_html(grades) +
                                                    describe_failures_in_html(grades) + details));
}

}  // namespace polysetl::grading
