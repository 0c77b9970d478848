#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "platform/files.hpp"

// The shell commands that a program runs.
namespace polysetl::platform {

/// False where there are no child processes, as in a browser. Nothing below may then be used.
bool can_run_commands();

struct CommandStatus {
  /// The command's exit status, or else the number of the signal that ended it.
  int number = 0;
  bool is_signal = false;
};

/// Runs a command with this process's streams. Yields nothing if it could not be started.
std::optional<CommandStatus> run_command(const std::string& line);

/// A command that is running at the far end of a pipe. Destroying it waits for it to end.
class PipedCommand {
 public:
  /// This process reads the command's output or writes its input, as `direction` says. A command
  /// that is read may be given the whole of its `input`.
  PipedCommand(std::string line, Direction direction, std::optional<std::string_view> input = {});
  PipedCommand(const PipedCommand&) = delete;
  PipedCommand& operator=(const PipedCommand&) = delete;
  ~PipedCommand() { wait(); }

  /// This end of the pipe. It is not open if the command did not start, and `errno` says why.
  [[nodiscard]] Descriptor pipe() const;
  /// Whatever `pipe` yielded must be closed first, or the command may wait for it for ever.
  std::optional<CommandStatus> wait();

 private:
  std::FILE* stream_ = nullptr;
};

}  // namespace polysetl::platform
