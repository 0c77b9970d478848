#pragma once

#include "platform/process.hpp"
#include "platform/signals.hpp"
#include "services/report/job.hpp"

// Runs a program in a process of its own, so that whatever it does, the command that started it
// lives to report that. Several threads may do so at once.
namespace polysetl::sandbox {

/// While it lives, Ctrl-C is only noted, and ends the waits that use `patience_until`.
class InterruptionTrap {
 public:
  InterruptionTrap();

 private:
  platform::SignalTrap trap_;
};

/// It runs out at the deadline, and throws `Interrupted` after Ctrl-C.
platform::Patience patience_until(report::Deadline deadline);

/// It holds an `InterruptionTrap`. A crash or an overrun gives a recording like any other, but it
/// throws a `Fault` if no process can start.
report::Runner isolated_runner();
/// The same, except that each of these runners keeps its last process, and lets that repeat its job
/// under another set order. The supply holds the `InterruptionTrap`.
report::RunnerSupply isolated_runners();

}  // namespace polysetl::sandbox
