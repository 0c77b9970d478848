#include "platform/commands.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <memory>
#include <utility>

namespace polysetl::platform {
namespace {

std::optional<CommandStatus> decode_wait_status(int status) {
  if (status < 0) {
    return std::nullopt;
  }
  return WIFSIGNALED(status) ? CommandStatus{WTERMSIG(status), true}
                             : CommandStatus{WEXITSTATUS(status), false};
}

}  // namespace

bool can_run_commands() {
  return true;
}

std::optional<CommandStatus> run_command(const std::string& line) {
  return decode_wait_status(std::system(line.c_str()));
}

PipedCommand::PipedCommand(std::string line, Direction direction,
                           std::optional<std::string_view> input) {
  // The input waits in a temporary file, so that neither side can block the other.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stored(input ? std::tmpfile() : nullptr,
                                                               std::fclose);
  if (input) {
    const int descriptor = stored != nullptr ? fileno(stored.get()) : -1;
    if (descriptor < 0 || !write_all(descriptor, *input) || !seek(descriptor, 0)) {
      return;
    }
    line = "exec </dev/fd/" + std::to_string(descriptor) + "; " + line;
  }
  stream_ = popen(line.c_str(), direction == Direction::Reading ? "re" : "we");
}

Descriptor PipedCommand::pipe() const {
  return stream_ != nullptr ? duplicate(fileno(stream_)) : Descriptor();
}

std::optional<CommandStatus> PipedCommand::wait() {
  return decode_wait_status(stream_ != nullptr ? pclose(std::exchange(stream_, nullptr)) : -1);
}

}  // namespace polysetl::platform
