#include "platform/commands.hpp"

#include <cerrno>

// A module cannot start a process. The built-ins ask `can_run_commands` first, and refuse by name.
namespace polysetl::platform {

bool can_run_commands() {
  return false;
}

std::optional<CommandStatus> run_command(const std::string& /*line*/) {
  errno = ENOSYS;
  return std::nullopt;
}

PipedCommand::PipedCommand(std::string /*line*/, Direction /*direction*/,
                           std::optional<std::string_view> /*input*/) {}

Descriptor PipedCommand::pipe() const {
  errno = ENOSYS;
  return Descriptor();
}

std::optional<CommandStatus> PipedCommand::wait() {
  return std::nullopt;
}

}  // namespace polysetl::platform
