#include "services/compare/comparison.hpp"
#include "services/report/json.hpp"

namespace polysetl::comparing {
namespace {

std::string_view ending_of(const report::Recording& recording) {
  if (recording.ending == driver::Ending::OutOfTime) {
    return "time limit";
  }
  return recording.status == driver::kSuccess ? "finished" : "error";
}

report::Json describe_program(const ComparedProgram& program) {
  report::Json output = report::Json::array();
  for (const report::PrintedLine& line : program.recording.lines) {
    output.push_back(report::text_to_json(line.text));
  }
  return {{"file", program.source.name()},
          {"dialect", report::text_or_null(program.recording.dialect)},
          {"warnings", program.recording.warnings},
          {"ending", ending_of(program.recording)},
          {"error", report::text_or_null(program.recording.report)},
          {"depends_on_order", !program.telling_order.empty()},
          {"telling_order", report::text_or_null(program.telling_order)},
          {"output", std::move(output)}};
}

report::Json describe_side(const ComparedProgram& program, std::size_t index) {
  const report::PrintedLine* line = program.line(index);
  if (line == nullptr) {
    return nullptr;
  }
  const report::Origin& origin = program.recording.origins[line->origin];
  return {{"text", report::text_to_json(line->text)},
          {"file", origin.file},
          {"line", origin.line},
          {"source", origin.text}};
}

report::Json cause_to_json(const Cause& cause) {
  report::Json sides = report::Json::array();
  for (const auto& [rule, place] : cause.sides) {
    sides.push_back({{"rule", rule->key},
                     {"text", rule->text},
                     {"evidence", rules::mark_of(*rule)},
                     {"file", place.file},
                     {"line", place.position.line},
                     {"source", place.text}});
  }
  return {{"topic", cause.topic}, {"sides", std::move(sides)}};
}

}  // namespace

report::Json causes_as_json(const Comparison& comparison) {
  report::Json causes = report::Json::array();
  for (const Cause& cause : comparison.causes) {
    causes.push_back(cause_to_json(cause));
  }
  return causes;
}

std::string report_as_json(const Comparison& comparison) {
  report::Json json = {{"agree", comparison.agrees()},
                       {"first_difference", nullptr},
                       {"programs", report::Json::array()}};
  const std::optional<std::size_t> index = comparison.first_difference();
  for (const ComparedProgram& program : comparison.programs) {
    json["programs"].push_back(describe_program(program));
    if (index) {
      json["first_difference"]["line"] = *index + 1;
      json["first_difference"]["sides"].push_back(describe_side(program, *index));
    }
  }
  json["causes"] = causes_as_json(comparison);
  return report::to_text(json);
}

}  // namespace polysetl::comparing
