#include "services/sandbox/worker.hpp"

#include <fcntl.h>
#include <sys/prctl.h>

#include <csignal>
#include <cstdlib>

#include "core/vm/run_error.hpp"
#include "driver/watchdog.hpp"
#include "services/sandbox/messages.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::sandbox {
namespace {

/// The worker's end of the socket. Its methods throw `Halt` if the command has gone away.
class Channel {
 public:
  std::string receive() {
    const std::string header = input_.read(sizeof(MessageLength));
    return header.size() == sizeof(MessageLength) ? input_.read(length_in(header)) : throw Halt();
  }

  void send(std::string_view message) {
    output_.write(framed(message));
    output_.flush();
  }

  /// The program's input, which is asked for only when the program first reads.
  Input program_input() {
    return Input::supplied([this]() -> std::string_view {
      if (data_) {
        return {};
      }
      send({});
      return data_.emplace(receive());
    });
  }

 private:
  Input input_{kWorkerChannel, "the command", Input::Content::Bytes};
  FileOutput output_{kWorkerChannel, "the command"};
  std::optional<std::string> data_;
};

void do_job(const Job& job, Channel& channel) {
  // A run outside the sandbox may have files to flush, so it is only asked to stop.
  prctl(PR_SET_PDEATHSIG, job.options.sandbox ? SIGKILL : SIGTERM);
  if (!job.folder.empty()) {
    std::filesystem::current_path(job.folder);
  }
  std::vector<std::string> names;
  names.reserve(job.files.size());
  for (const compat::SourceFile& file : job.files) {
    names.push_back(file.name);
  }
  enter_sandbox(job.options, names);
  std::vector<Source> sources;
  sources.reserve(job.files.size());
  for (const compat::SourceFile& file : job.files) {
    sources.push_back(
        compat::decode_source(file.name, file.bytes, job.options.settings.host.encoding()));
  }
  report::record_and_report(std::move(sources), job.options, channel.program_input(),
                            [&](report::Recording recording) {
                              channel.send(encode_recording(std::move(recording)));
                              // Freeing the program's values could take as long as making them did.
                              std::_Exit(driver::kSuccess);
                            });
}

}  // namespace

void work() {
  driver::survive_failed_writes();
  fcntl(kWorkerChannel, F_SETFD, FD_CLOEXEC);
  Channel channel;
  const auto report_failure = [&](driver::ExitStatus status, driver::Ending ending,
                                  const std::string& message) {
    channel.send(encode_recording(report::Recording::of_failure(status, ending, message)));
  };
  try {
    try {
      do_job(decode_job(channel.receive()), channel);
    } catch (const SourceError& error) {
      report_failure(driver::kBadInput, driver::Ending::Error, error.what());
    } catch (const std::bad_alloc&) {
      report_failure(driver::kFailure, driver::Ending::OutOfMemory,
                     std::string(driver::kMemoryRefused));
    } catch (const std::exception& error) {
      report_failure(driver::kFailure, driver::Ending::Error, error.what());
    }
  } catch (const std::exception&) {
    // No one is listening.
    std::_Exit(driver::kFailure);
  }
  std::_Exit(driver::kSuccess);
}

}  // namespace polysetl::sandbox
