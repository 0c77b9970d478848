#include "core/source/text.hpp"
#include "services/grade/grades.hpp"
#include "services/report/json.hpp"

namespace polysetl::grading {
namespace {

report::Json describe_line(const std::optional<std::string>& line) {
  return line ? report::text_to_json(*line) : report::Json();
}

report::Json describe_mark(const std::string& name, const Mark& mark) {
  report::Json difference;
  if (const judging::Difference* found = mark.difference.get()) {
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

report::Json describe_submission(const GradedSubmission& submission, const Grades& grades) {
  report::Json cases = report::Json::array();
  for (std::size_t index = 0; index < submission.marks.size(); ++index) {
    cases.push_back(describe_mark(grades.cases[index].name, submission.marks[index]));
  }
  return {{"name", report::text_to_json(submission.name)},
          {"student", report::text_to_json(submission.student)},
          {"dialect", report::text_or_null(submission.dialect)},
          {"warnings", submission.warnings},
          {"passed", submission.passes()},
          {"points", grades.points_of(submission)},
          {"cases", std::move(cases)}};
}

report::Json describe_class(const Grades& grades) {
  report::Json cases = report::Json::array();
  for (std::size_t index = 0; index < grades.cases.size(); ++index) {
    const GradedCase& test = grades.cases[index];
    cases.push_back({{"name", report::text_to_json(test.name)},
                     {"points", test.points},
                     {"hidden", test.is_hidden},
                     {"passed", grades.passes_of_case(index)}});
  }
  report::Json groups = report::Json::array();
  for (const FailureGroup& group : group_failures(grades)) {
    report::Json names = report::Json::array();
    for (const std::string& name : group.names) {
      names.push_back(report::text_to_json(name));
    }
    groups.push_back(
        {{"verdicts", group.verdicts}, {"cause", group.cause}, {"submissions", std::move(names)}});
  }
  return {{"cases", std::move(cases)}, {"failures", std::move(groups)}};
}

}  // namespace

void write_grades_as_json(const Grades& grades,
                          const std::function<void(std::string_view)>& write) {
  write("{\n  \"submissions\": [");
  for (const GradedSubmission& submission : grades.submissions) {
    const std::string alone = report::to_text(describe_submission(submission, grades));
    std::string text = &submission == grades.submissions.data() ? "" : ",";
    for (const std::string_view line : lines_of(alone)) {
      text.append("\n    ").append(line);
    }
    write(text);
  }
  // The other members go on in the object that is open already, so they lose their own brace.
  write("\n  ]," + report::to_text(describe_class(grades)).substr(1));
}

}  // namespace polysetl::grading
