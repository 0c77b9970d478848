#include "cli/grade/grading.hpp"
#include "cli/json.hpp"

namespace polysetl::cli {
namespace {

Json describe_line(const std::optional<std::string>& line) {
  return line ? text_to_json(*line) : Json();
}

Json describe_mark(const std::string& name, const Mark& mark) {
  Json difference;
  if (const std::optional<Difference>& found = mark.difference) {
    difference = {{"line", found->line},
                  {"expected", describe_line(found->expected)},
                  {"printed", describe_line(found->printed)}};
  }
  return {{"name", text_to_json(name)},
          {"verdict", name_of(mark.verdict)},
          {"depends_on_order", !mark.telling_order.empty()},
          {"telling_order", text_or_null(mark.telling_order)},
          {"first_difference", std::move(difference)},
          {"explanation", text_or_null(mark.explanation())}};
}

}  // namespace

std::string grades_as_json(const Grades& grades) {
  Json submissions = Json::array();
  for (const GradedSubmission& submission : grades.submissions) {
    Json cases = Json::array();
    for (std::size_t index = 0; index < submission.marks.size(); ++index) {
      cases.push_back(describe_mark(grades.case_names[index], submission.marks[index]));
    }
    submissions.push_back({{"name", text_to_json(submission.name)},
                           {"passed", submission.passes()},
                           {"cases", std::move(cases)}});
  }
  return to_text({{"submissions", std::move(submissions)}});
}

}  // namespace polysetl::cli
