#include "services/judge/judge.hpp"
#include "web/engine/bridge/messages.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {
namespace {

/// The folder is in the worker's own memory, and ends with it.
judging::Bench bench_in_page() {
  return {report::run_in_this_process, "/tmp/judging"};
}

judging::Exercise prepared_exercise(const Json& params, const judging::Bench& bench) {
  std::vector<judging::File> files;
  for (const auto& file : params.at("cases").items()) {
    files.push_back({file.key(), file.value().get<std::string>()});
  }
  judging::Exercise exercise = judging::read_exercise(files);
  if (exercise.dialect.empty()) {
    exercise.dialect = dialect_called(params.at("dialect")).name();
  }
  judging::prepare(exercise, bench);
  return exercise;
}

Json describe_mark(const judging::Case& test, const judging::Mark& mark) {
  Json described = {{"name", test.name}, {"verdict", judging::name_of(mark.verdict)}};
  if (!test.settings.is_hidden) {
    described["details"] = {{"explanation", mark.explanation()}, {"printed", mark.printed}};
  }
  return described;
}

}  // namespace

Json grade(const Json& params) {
  const judging::Bench bench = bench_in_page();
  const judging::Exercise exercise = prepared_exercise(params, bench);
  const Json& given = params.at("answer");
  const judging::Answer answer{
      {{given.at("name").get<std::string>(), given.at("text").get<std::string>()}}};
  Json marks = Json::array();
  for (const judging::Case& test : exercise.cases) {
    const judging::Mark mark = judging::judge(exercise, test, answer, bench).mark;
    marks.push_back(describe_mark(test, mark));
    // A student is waiting, and an endless loop would use up the time of every case.
    if (mark.verdict == judging::Verdict::Time) {
      break;
    }
  }
  return {{"caseCount", exercise.cases.size()}, {"marks", std::move(marks)}};
}

Json expectations(const Json& params) {
  const judging::Exercise exercise = prepared_exercise(params, bench_in_page());
  Json outputs = Json::object();
  for (const judging::Case& test : exercise.cases) {
    outputs[test.name] = test.expected.value_or("");
  }
  return outputs;
}

}  // namespace polysetl::bridge
