#pragma once

#include <csignal>
#include <deque>
#include <functional>

#include "core/vm/machine.hpp"

namespace polysetl::driver {

/// Makes a closed pipe and a file that is too large into errors from `write`, rather than signals.
void survive_failed_writes();

/// While it lives, `handler` is called for the signal, and ends any wait. That holds even if the
/// signal is otherwise blocked, as Ctrl-C is in the notebook kernel.
class SignalTrap {
 public:
  SignalTrap(int signal, void (*handler)(int));
  SignalTrap(const SignalTrap&) = delete;
  SignalTrap& operator=(const SignalTrap&) = delete;
  ~SignalTrap();

 private:
  int signal_;
  struct sigaction earlier_action_ {};
  sigset_t earlier_mask_{};
};

/// While it lives, Ctrl-C and the time limit interrupt the machine. There can be one at a time.
class Watchdog {
 public:
  /// `seconds` is zero for no limit. If the machine has not stopped soon after an interruption, as
  /// in the middle of one vast multiplication, `last_words` is called and the process ends.
  /// If that is null, the machine is waited for.
  Watchdog(Machine& machine, double seconds, std::function<void()> last_words);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  static void on_signal(int signal);

  Machine& machine_;
  std::function<void()> last_words_;
  std::deque<SignalTrap> traps_;
  bool has_given_up_ = false;
};

}  // namespace polysetl::driver
