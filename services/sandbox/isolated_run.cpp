#include "services/sandbox/isolated_run.hpp"

#include <fmt/core.h>

#include <atomic>
#include <memory>
#include <system_error>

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

platform::Process start_worker(const Job& job, Deadline deadline) {
  try {
    return {{.words = {std::string(kWorkerName)},
             .channel = {kWorkerChannel},
             .is_this_program = true,
             .is_secluded = job.options.sandbox},
            patience_until(deadline)};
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

Recording run_isolated(const Job& job, const InputSupply& input) {
  const Deadline time_limit = deadline_of(job);
  platform::Process worker = start_worker(job, time_limit + kWorkerGrace);
  try {
    if (std::optional<Recording> recording = converse(worker, job, input, time_limit)) {
      return std::move(*recording);
    }
  } catch (const driver::Interrupted&) {
    // This lets it flush its files.
    worker.interrupt(kWorkerGrace);
    throw;
  }
  if (Deadline::clock::now() >= time_limit) {
    return Recording::of_failure(driver::kFailure, driver::Ending::OutOfTime,
                                 "the time limit ran out");
  }
  return Recording::of_failure(
      driver::kFailure, driver::Ending::Error,
      fmt::format("the interpreter ended without a report ({})", worker.kill()));
}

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
    return run_isolated(job, input);
  };
}

}  // namespace polysetl::sandbox
