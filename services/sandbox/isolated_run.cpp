#include "services/sandbox/isolated_run.hpp"

#include <fmt/core.h>

#include <atomic>
#include <memory>
#include <system_error>
#include <utility>

#include "services/sandbox/messages.hpp"
#include "services/sandbox/worker.hpp"

namespace polysetl::sandbox {
namespace {

using report::Deadline;
using report::InputSupply;
using report::Job;
using report::Recording;

/// A worker keeps its own time limit. It gets this much more to start, load and report.
constexpr std::chrono::seconds kWorkerGrace(5);
/// More than any honest recording takes.
constexpr std::size_t kLongestRecording = std::size_t{256} << 20;

std::atomic<bool> was_interrupted = false;

/// A worker is given a repetition only while it is this young. The kernel's limit on its processor
/// time covers all that it does, and beside a slow run a new process costs nothing.
constexpr std::chrono::seconds kWorkerYouth(1);

std::unique_ptr<platform::Process> start_worker(const Job& job, platform::Patience patience) {
  try {
    return std::make_unique<platform::Process>(
        platform::Process::Plan{.words = {std::string(kWorkerName)},
                                .channel = {kWorkerChannel},
                                .is_this_program = true,
                                .is_secluded = job.options.sandbox},
        std::move(patience));
  } catch (const std::system_error& error) {
    throw Fault(fmt::format("cannot start a process for the run: {}", error.what()));
  }
}

std::optional<Recording> converse(platform::Process& worker, const Job& job,
                                  const InputSupply& input, Deadline time_limit) {
  worker.send(framed(encode_job(job)));
  bool has_asked = false;
  for (std::string unread; unread.size() <= kLongestRecording;) {
    if (const std::optional<std::string> message = take_message(unread); !message) {
      if (!worker.receive(unread)) {
        break;
      }
    } else if (!message->empty() || std::exchange(has_asked, true)) {
      return decode_recording(*message);
    } else if (const std::optional<std::string_view> data = input(time_limit)) {
      // If the input does not come, the worker reports where its time ran out.
      worker.send(framed(*data));
    }
  }
  return std::nullopt;
}

/// Starts a worker for each job, except that a repetition may go to the worker that has just done
/// that job. Such a worker learns nothing from it that it did not know.
class Foreman {
 public:
  Recording run(const Job& job, const InputSupply& input) {
    std::string essentials = essentials_of(job);
    if (job.is_repetition && worker_ != nullptr && essentials == essentials_ &&
        Deadline::clock::now() < birth_ + kWorkerYouth) {
      if (std::optional<Recording> recording = hear_from_worker(job, input)) {
        return std::move(*recording);
      }
    }
    worker_ = nullptr;
    worker_ = start_worker(job, [this] { return patience_until(time_limit_ + kWorkerGrace)(); });
    birth_ = Deadline::clock::now();
    essentials_ = std::move(essentials);
    if (std::optional<Recording> recording = hear_from_worker(job, input)) {
      return std::move(*recording);
    }
    const std::string fate = std::exchange(worker_, nullptr)->kill();
    if (Deadline::clock::now() >= time_limit_) {
      return Recording::of_failure(driver::kFailure, driver::Ending::OutOfTime,
                                   "the time limit ran out");
    }
    return Recording::of_failure(driver::kFailure, driver::Ending::Error,
                                 fmt::format("the interpreter ended without a report ({})", fate));
  }

 private:
  /// All of a job but its set order.
  static std::string essentials_of(Job job) {
    job.options.order = std::nullopt;
    return encode_job(std::move(job));
  }

  std::optional<Recording> hear_from_worker(const Job& job, const InputSupply& input) {
    time_limit_ = deadline_of(job);
    try {
      std::optional<Recording> recording = converse(*worker_, job, input, time_limit_);
      if (recording && recording->ending != driver::Ending::Finished) {
        worker_ = nullptr;
      }
      return recording;
    } catch (const driver::Interrupted&) {
      // This lets it flush its files. One in the sandbox has none.
      if (!job.options.sandbox) {
        worker_->interrupt(kWorkerGrace);
      }
      throw;
    }
  }

  std::unique_ptr<platform::Process> worker_;
  Deadline birth_;
  /// Those of the job that the worker was started for.
  std::string essentials_;
  Deadline time_limit_;
};

}  // namespace

InterruptionTrap::InterruptionTrap()
    : trap_(platform::Signal::Interrupt,
            [](platform::Signal /*signal*/) { was_interrupted = true; }) {
  was_interrupted = false;
}

platform::Patience patience_until(Deadline deadline) {
  return [deadline] {
    return was_interrupted ? throw driver::Interrupted() : Deadline::clock::now() < deadline;
  };
}

report::Runner isolated_runner() {
  return [trap = std::make_shared<InterruptionTrap>()](const Job& job, const InputSupply& input) {
    return Foreman().run(job, input);
  };
}

report::RunnerSupply isolated_runners() {
  return [trap = std::make_shared<InterruptionTrap>()]() -> report::Runner {
    return [foreman = std::make_shared<Foreman>()](const Job& job, const InputSupply& input) {
      return foreman->run(job, input);
    };
  };
}

}  // namespace polysetl::sandbox
