#include "services/grade/grading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/printable.hpp"
#include "services/grade/submission.hpp"

namespace polysetl::grading {
namespace {

using report::Recording;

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

/// A program can make its own messages as long as it likes.
std::string shortened(std::string_view message) {
  constexpr std::size_t kLongest = 2000;
  const std::string text = driver::printable(trim(message), true);
  const std::string_view kept = utf8::prefix(text, kLongest);
  return std::string(kept) + (kept.size() < text.size() ? "..." : "");
}

Mark judge(const Recording& recording, const Case& test) {
  if (recording.ending != driver::Ending::Finished) {
    return {.verdict = verdict_for(recording.ending),
            .diagnostic = recording.report.empty()
                              ? fmt::format("the program stopped with the status {}",
                                            static_cast<int>(recording.status))
                              : shortened(recording.report)};
  }
  std::optional<Difference> difference = test.find_difference(recording);
  const Verdict verdict = difference ? Verdict::Wrong : Verdict::Pass;
  return {verdict, std::move(difference)};
}

/// Leaves what the program did in `recording`, if it could be started.
Mark run_and_judge(const std::string& submission, const Case& test, const Assignment& assignment,
                   const report::Runner& run, Recording& recording) {
  // Each costs a process, and a class has thousands of passes.
  constexpr int kRandomOrders = 3;
  const auto input = [&](report::Deadline /*deadline*/) { return std::string_view(test.input()); };
  const auto failure = [](Verdict verdict, std::string_view reason) {
    return Mark{.verdict = verdict,
                .diagnostic = shortened(render({Severity::Error, {}, std::string(reason)}))};
  };
  try {
    const report::Job job = job_for(submission, assignment.cases, assignment.options);
    recording = run(job, input);
    Mark mark = judge(recording, test);
    if (mark.verdict == Verdict::Pass) {
      mark.telling_order = find_telling_order(
          run, job, input, kRandomOrders,
          [&](const Recording& other) { return judge(other, test).verdict == Verdict::Pass; });
    }
    return mark;
  } catch (const driver::Interrupted&) {
    throw;
  } catch (const Trespass& trespass) {
    return failure(Verdict::Refused, trespass.what());
  } catch (const SourceError& error) {
    return failure(Verdict::Error, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    const std::string path = error.path1().empty() ? submission : error.path1().string();
    return failure(Verdict::Error, fmt::format("cannot read {}: {}", path, error.code().message()));
  } catch (const std::exception& error) {
    return failure(Verdict::Error, fmt::format("it could not be graded: {}", error.what()));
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

Grades grade(Assignment assignment, const report::Runner& run, const Progress& progress) {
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
  std::mutex results_lock;
  const auto take_turns = [&] {
    for (std::size_t pair = next++; pair < all; pair = next++) {
      GradedSubmission& submission = grades.submissions[pair / cases.size()];
      const std::size_t index = pair % cases.size();
      Recording recording;
      submission.marks[index] =
          run_and_judge(submission.name, cases[index], assignment, run, recording);
      const std::lock_guard lock(results_lock);
      // Loading a submission finds the same things whichever case it is for.
      if (submission.dialect.empty() && !recording.dialect.empty()) {
        submission.dialect = recording.dialect;
        std::ranges::transform(recording.warnings, std::back_inserter(submission.warnings),
                               shortened);
      }
      progress(++done, all);
    }
  };

  progress(0, all);
  std::vector<std::future<void>> threads;
  while (threads.size() + 1 < std::min(assignment.jobs, all)) {
    threads.push_back(std::async(std::launch::async, take_turns));
  }
  take_turns();
  for (std::future<void>& thread : threads) {
    thread.get();
  }
  return grades;
}

}  // namespace polysetl::grading
