#include "services/sandbox/worker.hpp"

#include <fcntl.h>
#include <sys/prctl.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "core/value/heap.hpp"
#include "platform/files.hpp"
#include "platform/signals.hpp"
#include "services/sandbox/messages.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::sandbox {
namespace {

/// The command sends nothing until it is asked, so no bytes follow the message.
std::string receive_from_command() {
  for (std::string unread;;) {
    if (std::optional<std::string> message = take_message(unread)) {
      return std::move(*message);
    }
    // This also throws if the time limit or Ctrl-C has interrupted the run.
    require_heap_room(unread.capacity());
    errno = 0;
    if (!platform::append_some(kWorkerChannel, unread) && errno != EINTR) {
      std::_Exit(driver::kFailure);
    }
  }
}

void send_recording(report::Recording recording) {
  platform::write_all(kWorkerChannel, framed(encode_recording(std::move(recording))));
}

/// It does not free the program's values, which could take as long as making them did.
[[noreturn]] void report_and_exit(report::Recording recording) {
  send_recording(std::move(recording));
  std::_Exit(driver::kSuccess);
}

report::Job receive_job() {
  std::optional<report::Job> job = decode_job(receive_from_command());
  return job ? std::move(*job) : throw Fault("the job is malformed");
}

void settle_in(const report::Job& job) {
  // A run outside the sandbox may have files to flush, so it is only asked to stop.
  prctl(PR_SET_PDEATHSIG, job.options.sandbox ? SIGKILL : SIGTERM);
  if (!job.folder.empty()) {
    std::filesystem::current_path(job.folder);
  }
  std::vector<std::string> names(job.files.size());
  std::ranges::transform(job.files, names.begin(), &compat::SourceFile::name);
  enter_sandbox(job.options, names);
}

/// Returns only if the job may be repeated.
void run_and_report(const report::Job& job) {
  std::string data;
  const auto ask_for_input = [&](report::Deadline /*deadline*/) -> std::string_view {
    platform::write_all(kWorkerChannel, framed({}));
    return data = receive_from_command();
  };
  bool has_reported = false;
  report::Recording unreported = record_job(job, ask_for_input, [&](report::Recording recording) {
    if (!job.options.sandbox || recording.ending != driver::Ending::Finished) {
      report_and_exit(std::move(recording));
    }
    send_recording(std::move(recording));
    has_reported = true;
  });
  if (!has_reported) {
    report_and_exit(std::move(unreported));
  }
}

}  // namespace

void work() {
  platform::survive_failed_writes();
  fcntl(kWorkerChannel, F_SETFD, FD_CLOEXEC);
  try {
    report::Job job = receive_job();
    settle_in(job);
    for (;; job.options.order = receive_job().options.order) {
      run_and_report(job);
    }
  } catch (const std::exception& error) {
    report_and_exit(
        report::Recording::of_failure(driver::kFailure, driver::Ending::Error, error.what()));
  }
}

}  // namespace polysetl::sandbox
