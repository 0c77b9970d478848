#include "driver/driver.hpp"

#include <algorithm>
#include <map>

#include "driver/execution.hpp"

namespace polysetl::driver {
namespace {

/// Adds diagnostics to a report, which outlasts their sources. So each span is moved to a copy.
void add_diagnostics(Report& report, std::vector<Diagnostic> diagnostics) {
  std::map<const Source*, const Source*> copies = {{nullptr, nullptr}};
  const auto keep = [&](Span& span) {
    const auto [copy, is_new] = copies.try_emplace(span.source);
    if (is_new) {
      copy->second = report.sources.emplace_back(std::make_shared<Source>(*span.source)).get();
    }
    span.source = copy->second;
  };
  for (Diagnostic& diagnostic : diagnostics) {
    keep(diagnostic.span);
    std::ranges::for_each(diagnostic.notes, keep, &Note::span);
    std::ranges::for_each(diagnostic.calls, keep, &CallSite::span);
    for (Fix& fix : diagnostic.fixes) {
      std::ranges::for_each(fix.edits, keep, &Edit::span);
    }
    report.diagnostics.push_back(std::move(diagnostic));
  }
}

/// The first failure gives the report its ending.
void add_outcome(Report& report, Outcome outcome) {
  add_diagnostics(report, std::move(outcome.errors));
  if (report.status == kSuccess) {
    report.ending = outcome.ending;
    report.status = outcome.status;
  }
}

/// A source whose dialect cannot be told is reported and taken out, so the rest are still checked.
std::vector<Choice> choose_where_possible(std::vector<const Source*>& sources,
                                          std::string_view dialect, Report& report) {
  try {
    return choose_dialects(sources, dialect);
  } catch (const SourceError&) {
    std::erase_if(sources, [&](const Source* source) {
      try {
        choose_dialect(*source, dialect);
        return false;
      } catch (const SourceError& error) {
        add_outcome(report, {kBadInput, {error.diagnostic()}, Ending::Error});
        return true;
      }
    });
    return choose_dialects(sources, dialect);
  }
}

/// Sources that make one program, each with the choice of its dialect.
struct SourceGroup {
  std::vector<const Source*> sources;
  std::vector<Choice> choices;

  [[nodiscard]] bool admits(const Choice& choice) const {
    const Choice& first = choices.front();
    return choice.dialect == first.dialect &&
           (choice.dialect == &default_dialect() ||
            (choice.parse != nullptr && choice.parse == first.parse));
  }
};

std::vector<SourceGroup> group_into_programs(const std::vector<Source>& all,
                                             std::string_view dialect, Report& report) {
  std::vector<const Source*> sources;
  sources.reserve(all.size());
  for (const Source& source : all) {
    sources.push_back(&source);
  }
  std::vector<Choice> choices = choose_where_possible(sources, dialect, report);
  std::vector<SourceGroup> programs;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    report.files.push_back({sources[index]->name(), choices[index].dialect});
    const auto found = std::ranges::find_if(
        programs, [&](const SourceGroup& program) { return program.admits(choices[index]); });
    SourceGroup& program = found != programs.end() ? *found : programs.emplace_back();
    program.sources.push_back(sources[index]);
    program.choices.push_back(std::move(choices[index]));
  }
  return programs;
}

}  // namespace

Report run(std::vector<Source> sources, RunOptions options, Input& input, Output& output) {
  Execution execution(std::move(options), input, output);
  Report report;
  add_diagnostics(report, execution.load(std::move(sources)));
  report.files = execution.files();
  add_outcome(report, execution.run());
  return report;
}

Report check(const std::vector<Source>& sources, RunOptions options) {
  options.settings.purpose = Purpose::Check;
  Report report;
  try {
    for (const SourceGroup& program : group_into_programs(sources, options.dialect, report)) {
      Execution execution(options);
      add_diagnostics(report, execution.load(program.sources, program.choices));
      add_outcome(report, execution.loading());
    }
  } catch (const std::bad_alloc& refusal) {
    add_outcome(report, memory_failure(refusal, options));
  }
  return report;
}

}  // namespace polysetl::driver
