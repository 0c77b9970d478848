#include "services/grade/grading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "services/grade/submission.hpp"
#include "services/sandbox/isolated_run.hpp"

namespace polysetl::grading {
namespace {

Verdict verdict_for(driver::Ending ending) {
  switch (ending) {
    case driver::Ending::Finished:
      return Verdict::Pass;
    case driver::Ending::OutOfTime:
      return Verdict::Time;
    case driver::Ending::OutOfMemory:
      return Verdict::Memory;
    case driver::Ending::TooMuchOutput:
      return Verdict::Output;
    case driver::Ending::Refused:
      return Verdict::Refused;
    default:
      return Verdict::Error;
  }
}

Mark judge(const report::Recording& recording, const Case& test) {
  constexpr std::size_t kLongestDiagnostic = 2000;
  if (recording.ending != driver::Ending::Finished) {
    const std::string report = recording.report.empty()
                                   ? fmt::format("the program stopped with the status {}",
                                                 static_cast<int>(recording.status))
                                   : decode_narrow(trim(recording.report)).text;
    const std::string_view kept = utf8::prefix(report, kLongestDiagnostic);
    return {.verdict = verdict_for(recording.ending),
            .diagnostic = std::string(kept) + (kept.size() < report.size() ? "..." : "")};
  }
  std::optional<Difference> difference = test.find_difference(recording);
  const Verdict verdict = difference ? Verdict::Wrong : Verdict::Pass;
  return {verdict, std::move(difference)};
}

Mark run_and_judge(const sandbox::Job& job, const Case& test) {
  const sandbox::InputSupply input = [&](sandbox::Deadline /*deadline*/) {
    return std::string_view(test.input());
  };
  Mark mark = judge(sandbox::run_isolated(job, input), test);
  if (mark.verdict == Verdict::Pass) {
    // Each costs a process, and a class has thousands of passes.
    constexpr int kRandomOrders = 3;
    mark.telling_order =
        sandbox::find_telling_order(job, input, kRandomOrders, [&](const report::Recording& other) {
          return judge(other, test).verdict == Verdict::Pass;
        });
  }
  return mark;
}

Mark mark_of(const std::string& submission, const Case& test, const Assignment& assignment) {
  try {
    const std::variant<sandbox::Job, report::Recording> prepared =
        prepare_submission(submission, assignment.cases, assignment.options);
    const sandbox::Job* job = std::get_if<sandbox::Job>(&prepared);
    return job != nullptr ? run_and_judge(*job, test)
                          : judge(std::get<report::Recording>(prepared), test);
  } catch (const driver::Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    return {.verdict = Verdict::Error,
            .diagnostic = fmt::format("it could not be graded: {}", error.what())};
  }
}

/// Every submission can read the folders of the search path, from its own working folder.
void check_and_anchor_paths(Assignment& assignment) {
  for (const std::string& submission : assignment.submissions) {
    std::error_code error;
    if (!exists(std::filesystem::symlink_status(submission, error))) {
      throw SourceError(fmt::format("cannot read {}: {}", submission, error.message()));
    }
  }
  for (std::filesystem::path& folder : assignment.options.settings.search_path) {
    const auto is_inside = [&](const std::filesystem::path& path) {
      return lies_within(path, folder);
    };
    if (is_inside(assignment.cases) || std::ranges::any_of(assignment.submissions, is_inside)) {
      throw SourceError(fmt::format(
          "every submission can read what is under -I {}, so no case or submission may be there",
          folder.string()));
    }
    folder = absolute(folder);
  }
}

}  // namespace

Grades grade(Assignment assignment, const Progress& progress) {
  const std::vector<Case> cases = read_cases(assignment.cases, assignment.matching,
                                             assignment.options.settings.host.encoding());
  check_and_anchor_paths(assignment);
  Grades grades;
  for (const Case& test : cases) {
    grades.case_names.push_back(test.name());
  }
  for (std::string name : assignment.submissions) {
    while (name.size() > 1 && name.ends_with('/')) {
      name.pop_back();
    }
    grades.submissions.push_back({std::move(name), std::vector<Mark>(cases.size())});
  }

  const std::size_t all = grades.submissions.size() * cases.size();
  std::atomic<std::size_t> next = 0;
  std::size_t done = 0;
  std::mutex progress_lock;
  const auto take_turns = [&] {
    for (std::size_t pair = next++; pair < all; pair = next++) {
      GradedSubmission& submission = grades.submissions[pair / cases.size()];
      const std::size_t index = pair % cases.size();
      submission.marks[index] = mark_of(submission.name, cases[index], assignment);
      const std::lock_guard lock(progress_lock);
      progress(++done, all);
    }
  };
  const sandbox::InterruptionTrap trap;
  progress(0, all);
  std::vector<std::future<void>> threads;
  while (threads.size() < std::min(assignment.jobs, all)) {
    threads.push_back(std::async(std::launch::async, take_turns));
  }
  for (std::future<void>& thread : threads) {
    thread.get();
  }
  return grades;
}

}  // namespace polysetl::grading
