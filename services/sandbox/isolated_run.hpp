#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "driver/watchdog.hpp"
#include "services/sandbox/messages.hpp"

// Runs a program in a process of its own, so that whatever it does, the command that started it
// lives to report that. Several threads may do so at once.
namespace polysetl::sandbox {

using Deadline = std::chrono::steady_clock::time_point;

/// Yields all of a program's input, or nothing if it has not all come by the deadline.
using InputSupply = std::function<std::optional<std::string_view>(Deadline)>;

/// While it lives, Ctrl-C stops the isolated runs, which then throw `Interrupted`.
class InterruptionTrap {
 public:
  InterruptionTrap();
  InterruptionTrap(const InterruptionTrap&) = delete;
  InterruptionTrap& operator=(const InterruptionTrap&) = delete;
  ~InterruptionTrap();

 private:
  driver::SignalTrap trap_;
};

/// Waits until `poll` reports `events` for the descriptor. Yields false if the deadline comes
/// first, and throws `Interrupted` if Ctrl-C does.
bool wait_until_ready(int descriptor, short events, Deadline deadline);

/// A crash or an overrun is a recording like any other. Throws a `Fault` if no process can start.
report::Recording run_isolated(const Job& job, const InputSupply& input);

/// Runs the job under `tries` random set orders. Yields the first `--order` whose recording is not
/// `as_expected`, or "".
std::string find_telling_order(Job job, const InputSupply& input, int tries,
                               const std::function<bool(const report::Recording&)>& as_expected);

}  // namespace polysetl::sandbox
