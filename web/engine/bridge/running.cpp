#include "driver/driver.hpp"
#include "services/compare/comparison.hpp"
#include "web/engine/bridge/messages.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {
namespace {

Json describe_compared(const comparing::ComparedProgram& program) {
  const report::Recording& recording = program.recording;
  Json lines = Json::array();
  for (const report::PrintedLine& line : recording.lines) {
    const report::Origin& origin = recording.origins[line.origin];
    lines.push_back({{"text", report::text_to_json(line.text)},
                     {"file", origin.file},
                     {"line", origin.line},
                     {"source", origin.text}});
  }
  return {{"heading", program.heading},
          {"dialect", recording.dialect},
          {"ending", name_of(recording.ending)},
          {"error", recording.report},
          {"tellingOrder", program.telling_order},
          {"lines", std::move(lines)}};
}

}  // namespace

Json run(const Json& params) {
  driver::RunOptions options = options_in(params);
  std::vector<Source> sources;
  try {
    sources = driver::read_sources(params.at("sources"));
  } catch (const SourceError& error) {
    return describe_outcome(driver::Ending::Error, driver::kBadInput,
                            describe({&error.diagnostic(), 1}));
  }
  Input input = page_input();
  PageOutput output;
  const driver::Report done = driver::run(std::move(sources), std::move(options), input, output);
  return describe_outcome(done.ending, done.status, describe(done.diagnostics));
}

Json compare(const Json& params) {
  std::vector<report::Job> jobs;
  for (const Json& program : params.at("programs")) {
    if (program.at("sources").size() != 1) {
      throw SourceError("each program of a comparison must be one file");
    }
    const std::string path = program["sources"][0];
    report::Job& job = jobs.emplace_back(report::Job{options_in(program), {}});
    job.files = {compat::read_source_file(path)};
    job.options.timeout =
        job.options.timeout > 0 ? job.options.timeout : comparing::kComparingSeconds;
  }
  if (jobs.size() < 2) {
    throw SourceError("name at least two programs to compare");
  }
  const std::string input = params.value("input", "");
  const comparing::Comparison comparison = comparing::compare_programs(
      jobs, [&](report::Deadline /*deadline*/) { return std::string_view(input); },
      report::run_in_this_process);
  Json programs = Json::array();
  for (const comparing::ComparedProgram& program : comparison.programs) {
    programs.push_back(describe_compared(program));
  }
  Json observations = Json::array();
  for (const comparing::Observation& observation : comparison.observations()) {
    observations.push_back({{"sentence", observation.sentence}, {"detail", observation.detail}});
  }
  return {{"agree", comparison.agrees()},        {"causes", comparing::causes_as_json(comparison)},
          {"verdict", comparison.verdict()},     {"observations", std::move(observations)},
          {"agreements", comparison.agreements}, {"programs", std::move(programs)}};
}

}  // namespace polysetl::bridge
