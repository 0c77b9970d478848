#include "services/compare/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "core/source/text.hpp"
#include "driver/printable.hpp"

namespace polysetl::comparing {
namespace {

using driver::Ending;
using report::Job;
using report::Recording;

bool runs_agree(const Recording& left, const Recording& right) {
  for (std::size_t index = 0; index < std::max(left.lines.size(), right.lines.size()); ++index) {
    if (!lines_agree(left.styled_line(index), right.styled_line(index))) {
      return false;
    }
  }
  return left.status == right.status;
}

Observation describe_cause(const Cause& cause) {
  std::string detail;
  for (const auto& [rule, place] : cause.sides) {
    detail += fmt::format("  {}:{}: {}\n    {}: {} ({})\n", driver::printable(place.file),
                          place.position.line, driver::printable(place.text),
                          upper_case(rule->dialect), rule->text, rules::mark_of(*rule));
  }
  return {
      fmt::format("A possible cause, of which 'polysetl explain {}' has examples:", cause.topic),
      detail};
}

std::string heading_for(const std::vector<Job>& jobs, std::size_t index) {
  const auto name_of = [](const Job& job) -> const std::string& { return job.files[0].name; };
  const std::string& name = name_of(jobs[index]);
  const auto is_ambiguous = [&](const std::string& ending) {
    return std::ranges::any_of(jobs, [&](const Job& other) {
      return name_of(other) != name && ('/' + name_of(other)).ends_with('/' + ending);
    });
  };
  std::size_t start = name.rfind('/') + 1;
  while (start > 0 && is_ambiguous(name.substr(start))) {
    start = start > 1 ? name.rfind('/', start - 2) + 1 : 0;
  }
  const bool is_repeated = std::ranges::count(jobs, name, name_of) > 1;
  return driver::printable(name.substr(start)) +
         (is_repeated ? fmt::format(" ({})", index + 1) : "");
}

}  // namespace

bool ComparedProgram::is_repeatable() const {
  return recording.status != driver::kBadInput && recording.ending != Ending::OutOfTime &&
         recording.ending != Ending::OutOfMemory && recording.ending != Ending::TooMuchOutput;
}

std::optional<std::size_t> Comparison::first_difference() const {
  const auto found = std::find(agreements.begin(), agreements.end(), false);
  return found != agreements.end() ? std::optional<std::size_t>(found - agreements.begin())
                                   : std::nullopt;
}

const report::Origin* Comparison::origin_of_difference(const ComparedProgram& program) const {
  const std::optional<std::size_t> difference = first_difference();
  const report::PrintedLine* line = difference ? program.line(*difference) : nullptr;
  return line != nullptr ? &program.recording.origins[line->origin] : nullptr;
}

bool Comparison::agrees() const {
  return !first_difference() && std::ranges::all_of(programs, [](const ComparedProgram& program) {
    return program.recording.status == driver::kSuccess;
  });
}

std::string Comparison::verdict() const {
  if (const std::optional<std::size_t> index = first_difference()) {
    return fmt::format("The outputs first differ at line {}.", *index + 1);
  }
  return agrees() ? fmt::format("The programs agree on {}.", count_of(agreements.size(), "line"))
                  : "The outputs are the same so far, but not every program finished.";
}

std::vector<Observation> Comparison::observations() const {
  std::vector<Observation> found;
  for (const ComparedProgram& program : programs) {
    if (!program.recording.report.empty()) {
      found.push_back({program.source.name() + " did not finish:", program.recording.report});
    }
    if (!program.telling_order.empty()) {
      found.push_back(
          {fmt::format("The result of {} depends on the order of sets; see it with --order {}",
                       program.source.name(), program.telling_order)});
    }
  }
  for (const Cause& cause : causes) {
    found.push_back(describe_cause(cause));
  }
  return found;
}

Comparison compare_programs(const std::vector<Job>& jobs, const report::InputSupply& input,
                            const report::Runner& run) {
  constexpr int kRandomOrders = 5;
  Comparison comparison;
  for (const Job& job : jobs) {
    assert(job.files.size() == 1);
    const auto& [name, bytes] = job.files[0];
    comparison.programs.push_back(
        {compat::decode_source(name, bytes, job.options.settings.host.encoding())});
  }
  std::size_t most_lines = 0;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    ComparedProgram& program = comparison.programs[index];
    program.heading = heading_for(jobs, index);
    program.recording = run(jobs[index], input);
    if (program.is_repeatable()) {
      program.telling_order = find_telling_order(
          run, jobs[index], input, kRandomOrders,
          [&](const Recording& other) { return runs_agree(program.recording, other); });
    }
    most_lines = std::max(most_lines, program.recording.lines.size());
  }
  for (std::size_t index = 0; index < most_lines; ++index) {
    const report::StyledLine first = comparison.programs[0].recording.styled_line(index);
    comparison.agreements.push_back(
        std::ranges::all_of(comparison.programs, [&](const ComparedProgram& program) {
          return lines_agree(first, program.recording.styled_line(index));
        }));
  }
  comparison.causes = find_causes(comparison, jobs);
  return comparison;
}

}  // namespace polysetl::comparing
