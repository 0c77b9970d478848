#include "services/judge/judge.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/judge/scratch_folder.hpp"
#include "services/judge/wording.hpp"
#include "services/report/driving.hpp"

namespace polysetl::judging {
namespace {

using driver::Ending;
using report::Job;
using report::Recording;

Verdict verdict_for(Ending ending) {
  switch (ending) {
    case Ending::OutOfTime:
      return Verdict::Time;
    case Ending::OutOfMemory:
      return Verdict::Memory;
    case Ending::TooMuchOutput:
      return Verdict::Output;
    case Ending::Refused:
      return Verdict::Refused;
    default:
      return Verdict::Error;
  }
}

Mark mark_for_failed_run(const Recording& recording) {
  const std::string stop =
      fmt::format("the program stopped with the status {}", static_cast<int>(recording.status));
  return {.verdict = verdict_for(recording.ending),
          .diagnostic = recording.report.empty() ? stop : shortened(recording.report),
          .cause = recording.error.empty() ? stop : shortened(recording.error, kLongestLine)};
}

/// The first lines of an output, and the last.
std::string outline_of(const Recording& recording) {
  constexpr std::size_t kEachEnd = 8;
  const std::size_t count = recording.lines.size();
  std::string text;
  for (std::size_t index = 0; index < count; ++index) {
    if (index == kEachEnd && count > 2 * kEachEnd + 1) {
      text += fmt::format("... {} more lines ...\n", count - 2 * kEachEnd);
      index = count - kEachEnd;
    }
    text += shortened(recording.lines[index].text, kLongestLine) + '\n';
  }
  return text;
}

report::InputSupply supplying(const std::string& input) {
  return [&input](report::Deadline /*deadline*/) { return std::string_view(input); };
}

driver::RunOptions within_limits(driver::RunOptions options, const CaseSettings& settings) {
  options.sandbox = true;
  options.territory = ".";
  options.timeout = settings.timeout;
  options.max_memory = settings.max_memory;
  options.max_output = settings.max_output;
  return options;
}

/// The job runs where the answer is, unless files must be put beside it. Then it runs in `copy`.
Job job_for(const Answer& answer, const Case& test, const std::string& dialect, const Bench& bench,
            ScratchFolder& copy) {
  Job job{.options = within_limits(bench.options, test.settings),
          .files = answer.sources,
          .folder = copy.path(),
          .drivers = test.drivers,
          .is_notebook = answer.is_notebook,
          .presumes_dialect = true};
  job.options.dialect = dialect;
  if (!test.drivers.empty()) {
    // The driver is then the only program that there is to choose.
    job.options.settings.options.erase("program");
  }
  const bool is_folder = std::filesystem::is_directory(answer.home);
  if (!answer.home.empty() && test.files.empty()) {
    job.folder = is_folder ? answer.home : folder_of(answer.home);
    job.options.territory = is_folder ? "." : answer.home.filename();
    return job;
  }
  if (is_folder) {
    copy.add_contents_of(answer.home);
  }
  for (const std::vector<File>* files : {&answer.sources, &test.files}) {
    for (const File& file : *files) {
      copy.add(file);
    }
  }
  return job;
}

/// The checker runs in a sandbox of its own, since it reads what a student printed.
Recording run_checker(const File& checker, const Case& test, const std::string& output,
                      const Bench& bench) {
  ScratchFolder folder(bench.scratch / "checker");
  for (const File& file : test.files) {
    folder.add(file);
  }
  folder.add({"input", test.input});
  folder.add({"output", output});
  if (test.expected) {
    folder.add({"expected", *test.expected});
  }
  // A limit that was made tight for the students should not stop the checker.
  CaseSettings limits;
  limits.timeout = std::max(limits.timeout, test.settings.timeout);
  limits.max_memory = std::max(limits.max_memory, test.settings.max_memory);
  Job job{within_limits({}, limits), {checker}, folder.path()};
  job.options.settings.search_path = bench.options.settings.search_path;
  const bool is_ended = test.input.empty() || test.input.ends_with('\n');
  const std::string both = test.input + (is_ended ? "" : "\n") + output;
  return bench.run(job, supplying(both));
}

Mark mark_from_checker(const Recording& checking) {
  if (checking.ending != Ending::Finished) {
    // An output that is not of the right shape makes most checkers fail.
    const std::string cause =
        "the checker could not judge the output: " + mark_for_failed_run(checking).cause;
    return {.verdict = checking.ending == Ending::Error ? Verdict::Wrong : Verdict::Error,
            .diagnostic = cause,
            .cause = cause};
  }
  const std::string remark = output_of(checking, {});
  // Some dialects put quotes around a string.
  std::string word = lower_case(remark);
  std::erase_if(word, [](char c) { return !is_name_character(c); });
  if (word == "pass") {
    return {};
  }
  const std::string said = trim(remark).empty() ? "the checker did not say 'pass'"
                                                : "the checker says: " + shortened(remark);
  return {.verdict = Verdict::Wrong,
          .diagnostic = said,
          .cause = shortened(lines_of(said).front(), kLongestLine)};
}

Mark assess(const Recording& recording, const Exercise& exercise, const Case& test,
            const Bench& bench) {
  const Matching& matching = test.settings.matching;
  if (recording.ending != Ending::Finished) {
    return mark_for_failed_run(recording);
  }
  if (test.checker) {
    return mark_from_checker(
        run_checker(*test.checker, test, output_of(recording, matching), bench));
  }
  if (!test.expected) {
    throw SourceError("the case has no expected output");
  }
  const std::optional<Difference> difference = find_difference(
      {*test.expected, bench.options.settings.host.encoding(), exercise.syntaxes, matching},
      recording);
  if (!difference) {
    return {};
  }
  return {.verdict = Verdict::Wrong,
          .difference = std::make_shared<Difference>(*difference),
          .cause = fmt::format("printed {} for {}", describe_side(difference->printed),
                               describe_side(difference->expected))};
}

/// Nothing that a run on a hidden case says may reach the student, and a driver is not their work.
std::vector<std::string> warnings_for_student(const Recording& recording, const Case& test) {
  std::vector<std::string> warnings;
  for (const std::string& warning : recording.warnings) {
    const bool is_about_driver = std::ranges::any_of(
        test.drivers, [&](const File& file) { return warning.starts_with(file.name + ':'); });
    if (!is_about_driver && !test.settings.is_hidden) {
      warnings.push_back(shortened(warning));
    }
  }
  return warnings;
}

Trial try_answer(const Exercise& exercise, const Case& test, const Answer& answer,
                 const Bench& bench) {
  constexpr int kRandomOrders = 3;
  ScratchFolder copy(bench.scratch / "answer");
  const Job job = job_for(answer, test, answer.dialect.empty() ? exercise.dialect : answer.dialect,
                          bench, copy);
  const Recording recording = bench.run(job, supplying(test.input));
  Trial trial{assess(recording, exercise, test, bench), recording.dialect,
              warnings_for_student(recording, test)};
  if (trial.mark.verdict != Verdict::Pass) {
    trial.mark.printed = outline_of(recording);
    return trial;
  }
  const std::string output = output_of(recording, {});
  trial.mark.telling_order = find_telling_order(
      bench.run, job, supplying(test.input), kRandomOrders, [&](const Recording& other) {
        return (other.ending == Ending::Finished && output_of(other, {}) == output) ||
               assess(other, exercise, test, bench).verdict == Verdict::Pass;
      });
  return trial;
}

std::string run_solution(const File& solution, const Exercise& exercise, const Case& test,
                         const Bench& bench) {
  const Dialect* required = driver::dialect_named(exercise.dialect);
  const bool is_in_required = required != nullptr && report::can_serve(solution.name, *required);
  ScratchFolder copy(bench.scratch / "answer");
  const Job job = job_for({{solution}}, test, is_in_required ? exercise.dialect : "", bench, copy);
  const Recording recording = bench.run(job, supplying(test.input));
  if (recording.ending != Ending::Finished) {
    throw SourceError(fmt::format("the solution fails on the case {}:\n{}", test.name,
                                  mark_for_failed_run(recording).diagnostic));
  }
  return output_of(recording, test.settings.matching);
}

/// A checker must at least load, and must accept the expected output if there is one.
void try_checker(const File& checker, const Case& test, const Bench& bench) {
  const Recording checking = run_checker(checker, test, test.expected.value_or(""), bench);
  const Mark mark = mark_from_checker(checking);
  if (checking.status == driver::kBadInput) {
    throw SourceError(fmt::format("the checker of the case {} has an error:\n{}", test.name,
                                  shortened(checking.report)));
  }
  if (test.expected && mark.verdict != Verdict::Pass) {
    throw SourceError(fmt::format(
        "{} does not accept the expected output of the case {}:\n{}", checker.name, test.name,
        checking.report.empty() ? mark.diagnostic : shortened(checking.report)));
  }
}

}  // namespace

void prepare(Exercise& exercise, const Bench& bench) {
  for (Case& test : exercise.cases) {
    if (!test.expected && exercise.solution) {
      test.expected = run_solution(*exercise.solution, exercise, test, bench);
    }
    if (test.checker) {
      try_checker(*test.checker, test, bench);
    }
  }
}

Trial judge(const Exercise& exercise, const Case& test, const Answer& answer, const Bench& bench) {
  try {
    return try_answer(exercise, test, answer, bench);
  } catch (const driver::Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    return {
        Mark::of_failure(Verdict::Error, fmt::format("it could not be graded: {}", error.what()))};
  }
}

}  // namespace polysetl::judging
