#include "services/grade/grading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>
#include <iterator>
#include <mutex>
#include <random>

#include "services/grade/submission.hpp"
#include "services/judge/wording.hpp"

namespace polysetl::grading {
namespace {

/// The one folder in which grading writes. Only this user can enter it, and it goes at the end.
class Workroom {
 public:
  Workroom() {
    std::error_code error;
    std::random_device random;
    const std::filesystem::path temporary = std::filesystem::temp_directory_path(error);
    path_ = absolute((error ? "." : temporary) /
                     fmt::format("polysetl-grade-{:08x}{:08x}", random(), random()));
    // Plain files need no room, so a failure is left for whatever first writes there.
    if (create_directory(path_, error)) {
      permissions(path_, std::filesystem::perms::owner_all, error);
    }
  }
  Workroom(const Workroom&) = delete;
  Workroom& operator=(const Workroom&) = delete;
  ~Workroom() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }

  [[nodiscard]] std::filesystem::path part(std::string_view kind, std::size_t number) const {
    return path_ / fmt::format("{}-{}", kind, number);
  }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// A submission for as long as any of its cases is running.
struct OpenWork {
  explicit OpenWork(std::filesystem::path folder) : scratch(std::move(folder)) {}

  /// Leaves either a submission or a failure.
  void open(const HandIn& hand_in, const std::filesystem::path& cases) {
    try {
      submission = open_hand_in(hand_in, cases, scratch);
    } catch (const Trespass& trespass) {
      failure = Mark::of_failure(Verdict::Refused, trespass.what());
    } catch (const std::filesystem::filesystem_error& error) {
      const std::string path = error.path1().empty() ? hand_in.name : error.path1().string();
      failure = Mark::of_failure(Verdict::Error,
                                 fmt::format("cannot read {}: {}", path, error.code().message()));
    } catch (const std::exception& error) {
      failure = Mark::of_failure(Verdict::Error, error.what());
    }
  }

  judging::ScratchFolder scratch;
  std::once_flag opening;
  Submission submission;
  std::optional<Mark> failure;
  /// The warnings of the earliest case that has any are kept, whichever thread is first.
  std::optional<std::size_t> warned_case;
};

/// Hands out each pair of a submission and a case to the threads that ask, and gathers the marks.
class Marking {
 public:
  Marking(const Assignment& assignment, const std::vector<HandIn>& hand_ins, const Workroom& room,
          Grades& grades, const Progress& progress)
      : assignment_(assignment),
        hand_ins_(hand_ins),
        room_(room),
        grades_(grades),
        progress_(progress) {}

  [[nodiscard]] std::size_t all() const { return hand_ins_.size() * grades_.cases.size(); }

  void take_turns(const judging::Bench& bench) {
    while (const std::optional<Turn> turn = next_turn()) {
      OpenWork& work = *turn->work;
      std::call_once(work.opening,
                     [&] { work.open(hand_ins_[turn->submission], assignment_.cases); });
      const judging::Exercise& exercise = assignment_.exercise;
      note(*turn, work.failure
                      ? judging::Trial{*work.failure}
                      : judge(exercise, exercise.cases[turn->test], work.submission.answer, bench));
    }
  }

 private:
  struct Turn {
    std::size_t submission;
    std::size_t test;
    std::shared_ptr<OpenWork> work;
  };

  std::optional<Turn> next_turn() {
    const std::lock_guard guard(lock_);
    if (started_ == all()) {
      return std::nullopt;
    }
    const std::size_t count = grades_.cases.size();
    const std::size_t submission = started_ / count;
    const std::size_t test = started_++ % count;
    if (test == 0) {
      latest_ = std::make_shared<OpenWork>(room_.part("work", submission));
    }
    return Turn{submission, test, test + 1 < count ? latest_ : std::exchange(latest_, nullptr)};
  }

  void note(const Turn& turn, judging::Trial trial) {
    const std::lock_guard guard(lock_);
    OpenWork& work = *turn.work;
    GradedSubmission& graded = grades_.submissions[turn.submission];
    graded.marks[turn.test] = std::move(trial.mark);
    graded.is_unopened = work.failure.has_value();
    graded.dialect = graded.dialect.empty() ? trial.dialect : graded.dialect;
    if (!work.warned_case || (!trial.warnings.empty() && turn.test < *work.warned_case)) {
      work.warned_case = trial.warnings.empty() ? grades_.cases.size() : turn.test;
      graded.warnings = std::move(trial.warnings);
      for (const std::string& warning : work.submission.warnings) {
        graded.warnings.push_back(judging::shortened(render({Severity::Warning, {}, warning})));
      }
    }
    progress_(++done_, all());
  }

  const Assignment& assignment_;
  const std::vector<HandIn>& hand_ins_;
  const Workroom& room_;
  Grades& grades_;
  const Progress& progress_;
  std::mutex lock_;
  std::size_t started_ = 0;
  std::size_t done_ = 0;
  std::shared_ptr<OpenWork> latest_;
};

/// Every submission can read the folders of the search path, from its own working folder.
void check_and_anchor_paths(Assignment& assignment, const Workroom& room) {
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
    if (is_inside(assignment.cases) || is_inside(room.path()) ||
        std::ranges::any_of(assignment.submissions, is_inside)) {
      throw SourceError(fmt::format(
          "every submission can read what is under -I {}, so no case or submission may be there",
          folder.string()));
    }
    folder = absolute(folder);
  }
}

Grades blank_grades(const judging::Exercise& exercise, const std::vector<HandIn>& hand_ins) {
  Grades grades;
  for (const judging::Case& test : exercise.cases) {
    grades.cases.push_back(
        {test.name, test.settings.points, test.settings.is_hidden, judging::shortened(test.input)});
  }
  grades.submissions.reserve(hand_ins.size());
  for (const HandIn& hand_in : hand_ins) {
    grades.submissions.push_back(
        {hand_in.name, hand_in.student, std::vector<Mark>(grades.cases.size())});
  }
  return grades;
}

}  // namespace

Grades grade(Assignment& assignment, const report::RunnerSupply& runners,
             const Progress& progress) {
  const Workroom room;
  check_and_anchor_paths(assignment, room);
  std::vector<HandIn> hand_ins;
  for (const std::string& path : assignment.submissions) {
    std::vector<HandIn> found = hand_ins_at(path, assignment.are_classes);
    std::ranges::move(found, std::back_inserter(hand_ins));
  }
  const auto bench_for = [&](std::size_t thread) {
    return judging::Bench{runners(), room.part("bench", thread), assignment.options};
  };
  prepare(assignment.exercise, bench_for(0));

  Grades grades = blank_grades(assignment.exercise, hand_ins);
  Marking marking(assignment, hand_ins, room, grades, progress);
  progress(0, marking.all());
  std::vector<std::future<void>> threads;
  for (std::size_t thread = 1; thread < std::min(assignment.jobs, marking.all()); ++thread) {
    threads.push_back(
        std::async(std::launch::async, [&, thread] { marking.take_turns(bench_for(thread)); }));
  }
  marking.take_turns(bench_for(0));
  for (std::future<void>& thread : threads) {
    thread.get();
  }
  return grades;
}

}  // namespace polysetl::grading
