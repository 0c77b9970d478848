#include "services/grade/grading.hpp"
#include "services/report/json.hpp"

namespace polysetl::grading {
namespace {

report::Json describe_line(const std::optional<std::string>& line) {
  return line ? report::text_to_json(*line) : report::Json();
}

report::Json describe_mark(const std::string& name, const Mark& mark) {
  report::Json difference;
  if (const std::optional<Difference>& found = mark.difference) {
    difference = {{"line", found->line},
                  {"expected", describe_line(found->expected)},
                  {"printed", describe_line(found->printed)}};
  }
  return {{"name", report::text_to_json(name)},
          {"verdict", name_of(mark.verdict)},
          {"depends_on_order", !mark.telling_order.empty()},
          {"telling_order", report::text_or_null(mark.telling_order)},
          {"first_difference", std::move(difference)},
          {"explanation", report::text_or_null(mark.explanation())}};
}

}  // namespace

std::string grades_as_json(const Grades& grades) {
  report::Json submissions = report::Json::array();
  for (const GradedSubmission& submission : grades.submissions) {
    report::Json cases = report::Json::array();
    for (std::size_t index = 0; index < submission.marks.size(); ++index) {
      cases.push_back(describe_mark(grades.case_names[index], submission.marks[index]));
    }
    submissions.push_back({{"name", report::text_to_json(submission.name)},
                           {"dialect", report::text_or_null(submission.dialect)},
                           {"warnings", submission.warnings},
                           {"passed", submission.passes()},
                           {"cases", std::move(cases)}});
  }
  return report::to_text({{"submissions", std::move(submissions)}});
}

}  // namespace polysetl::grading
