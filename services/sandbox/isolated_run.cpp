#include "services/sandbox/isolated_run.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>

#include "services/sandbox/descriptor.hpp"
#include "services/sandbox/worker.hpp"

namespace polysetl::sandbox {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// A worker keeps its own time limit. It gets this much more to start, load and report.
constexpr auto kWorkerGrace = 5s;
/// More than any honest recording takes.
constexpr MessageLength kLongestRecording = MessageLength{256} << 20;

std::atomic<bool> was_interrupted = false;

/// Without this, a sandboxed worker's memory would hold the user's secrets.
std::vector<char*> harmless_environment() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    for (const std::string_view start : {"TZ=", "LD_LIBRARY_PATH="}) {
      if (std::string_view(*entry).starts_with(start)) {
        kept.push_back(*entry);
      }
    }
  }
  kept.push_back(nullptr);
  return kept;
}

/// Yields zero, or the number of the error.
int spawn_worker(pid_t& process, int channel, bool is_sandboxed) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, channel, kWorkerChannel);
  if (is_sandboxed) {
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);
    }
    posix_spawn_file_actions_addclosefrom_np(&actions, kWorkerChannel + 1);
  }
  std::string name(kWorkerName);
  const std::array<char*, 2> words = {name.data(), nullptr};
  const int error = posix_spawn(&process, "/proc/self/exe", &actions, nullptr, words.data(),
                                is_sandboxed ? harmless_environment().data() : environ);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// A worker process, and the command's end of its socket. No method waits past the deadline.
class Worker {
 public:
  Worker(bool is_sandboxed, Deadline deadline) : deadline_(deadline) {
    std::array<int, 2> ends = {-1, -1};
    int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno;
    channel_.reset(ends[0]);
    const Descriptor far_end(ends[1]);
    error = error != 0 ? error : spawn_worker(process_, far_end.number(), is_sandboxed);
    if (error != 0) {
      throw Fault(fmt::format("cannot start a process for the run: {}", std::strerror(error)));
    }
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { end(); }

  /// If this fails, so will the next `receive`.
  void send(std::string_view message) {
    const std::string bytes = framed(message);
    for (std::string_view rest = bytes;
         !rest.empty() && wait_until_ready(channel_.number(), POLLOUT, deadline_);) {
      const ssize_t count =
          ::send(channel_.number(), rest.data(), rest.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (count < 0 && errno != EAGAIN) {
        return;
      }
      rest.remove_prefix(std::max<ssize_t>(count, 0));
    }
  }

  std::optional<std::string> receive() {
    const std::optional<std::string> header = receive_bytes(sizeof(MessageLength));
    return header && length_in(*header) <= kLongestRecording ? receive_bytes(length_in(*header))
                                                             : std::nullopt;
  }

  /// Passes Ctrl-C on, and gives the worker a moment to flush its files.
  void interrupt() {
    kill(process_, SIGINT);
    pollfd report{channel_.number(), POLLIN, 0};
    poll(&report, 1, std::chrono::milliseconds(kWorkerGrace).count());
  }

  /// Kills the process unless it has ended already. Yields its status, as `waitpid` does.
  int end() {
    int status = 0;
    if (process_ > 0) {
      kill(process_, SIGKILL);
      while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
      }
    }
    process_ = 0;
    return status;
  }

 private:
  std::optional<std::string> receive_bytes(std::size_t wanted) {
    std::string bytes(wanted, '\0');
    for (std::size_t done = 0; done < wanted;) {
      if (!wait_until_ready(channel_.number(), POLLIN, deadline_)) {
        return std::nullopt;
      }
      const ssize_t count = recv(channel_.number(), &bytes[done], wanted - done, MSG_DONTWAIT);
      if (count == 0 || (count < 0 && errno != EAGAIN)) {
        return std::nullopt;
      }
      done += std::max<ssize_t>(count, 0);
    }
    return bytes;
  }

  Deadline deadline_;
  Descriptor channel_;
  pid_t process_ = 0;
};

std::optional<report::Recording> converse(Worker& worker, const Job& job, const InputSupply& input,
                                          Deadline time_limit) {
  worker.send(encode_job(job));
  std::optional<std::string> message = worker.receive();
  if (message && message->empty()) {
    // If the input does not come, the worker reports where its time ran out.
    if (const std::optional<std::string_view> data = input(time_limit)) {
      worker.send(*data);
    }
    message = worker.receive();
  }
  return message ? decode_recording(*message) : std::nullopt;
}

Deadline deadline_after(double seconds) {
  constexpr double kForEver = 1e8;
  const std::chrono::duration<double> wait(seconds > 0 ? std::min(seconds, kForEver) : kForEver);
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(wait);
}

}  // namespace

InterruptionTrap::InterruptionTrap()
    : trap_(SIGINT, [](int /*signal*/) { was_interrupted = true; }) {}

InterruptionTrap::~InterruptionTrap() {
  was_interrupted = false;
}

bool wait_until_ready(int descriptor, short events, Deadline deadline) {
  // A signal wakes only one thread, so each looks for it from time to time.
  constexpr int kGlanceMilliseconds = 100;
  pollfd request{descriptor, events, 0};
  while (Clock::now() < deadline) {
    const bool is_ready = poll(&request, 1, kGlanceMilliseconds) > 0;
    if (was_interrupted) {
      throw driver::Interrupted();
    }
    if (is_ready) {
      return true;
    }
  }
  return false;
}

report::Recording run_isolated(const Job& job, const InputSupply& input) {
  const Deadline time_limit = deadline_after(job.options.timeout);
  const Deadline deadline = time_limit + kWorkerGrace;
  Worker worker(job.options.sandbox, deadline);
  try {
    if (std::optional<report::Recording> recording = converse(worker, job, input, time_limit)) {
      return std::move(*recording);
    }
  } catch (const driver::Interrupted&) {
    worker.interrupt();
    throw;
  }
  const int status = worker.end();
  if (Clock::now() >= time_limit) {
    return report::Recording::of_failure(driver::kFailure, driver::Ending::OutOfTime,
                                         "the time limit ran out");
  }
  return report::Recording::of_failure(
      driver::kFailure, driver::Ending::Error,
      fmt::format("the interpreter ended without a report ({})",
                  WIFSIGNALED(status) ? fmt::format("signal: {}", strsignal(WTERMSIG(status)))
                                      : fmt::format("status {}", WEXITSTATUS(status))));
}

std::string find_telling_order(Job job, const InputSupply& input, int tries,
                               const std::function<bool(const report::Recording&)>& as_expected) {
  for (int seed = 1; seed <= tries; ++seed) {
    job.options.order = fmt::format("random:{}", seed);
    const report::Recording recording = run_isolated(job, input);
    if (recording.ending == driver::Ending::OutOfTime ||
        recording.ending == driver::Ending::OutOfMemory) {
      // Shuffling takes more of both, so this says nothing about the program.
      break;
    }
    if (!as_expected(recording)) {
      return job.options.order;
    }
  }
  return {};
}

}  // namespace polysetl::sandbox
