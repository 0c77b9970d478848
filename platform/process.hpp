#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/files.hpp"

// Child processes that their parent talks to. Several threads may each have one.
namespace polysetl::platform {

/// A wait asks this about ten times a second whether to go on. It may also throw.
using Patience = std::function<bool()>;

/// Yields false if patience runs out before the descriptor is ready.
bool wait_patiently(int descriptor, Direction direction, const Patience& patience);

/// A child process, and the parent's end of a two-way channel to it.
class Process {
 public:
  struct Plan {
    /// The name that the child is started under, and then its arguments.
    std::vector<std::string> words;
    /// The descriptors at which the child finds its end of the channel, in ascending order.
    std::vector<int> channel = {kStandardInput, kStandardOutput};
    /// Starts this executable again. Otherwise the first word is sought on the PATH.
    bool is_this_program = false;
    /// Keeps the parent's open files and environment from the child, as they may hold secrets.
    bool is_secluded = false;
  };

  /// Throws a `std::system_error` if the child cannot be started.
  Process(Plan plan, Patience patience);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() { kill(); }

  /// Gives up in silence if the child has gone or patience runs out. The next `receive` shows that.
  void send(std::string_view bytes);
  /// Lets the child see the end of its input.
  void stop_sending();
  /// Appends what comes next. Yields false at the end of the child's output or of patience.
  bool receive(std::string& bytes);

  /// Passes Ctrl-C on, and waits at most `grace` for the child to answer or end.
  void interrupt(std::chrono::milliseconds grace);
  /// Waits for the child to end. Yields "" if it succeeded, or else words such as "status 3".
  std::string wait();
  /// The same, but a child that is still running is killed first.
  std::string kill();

 private:
  Patience patience_;
  Descriptor channel_;
  /// Zero once the child has been waited for.
  int id_ = 0;
};

/// How many processes can compute at once.
std::size_t usable_cores();

}  // namespace polysetl::platform
