#pragma once

#include <functional>

#include "core/vm/machine.hpp"
#include "platform/signals.hpp"

namespace polysetl::driver {

/// While it lives, Ctrl-C and the time limit interrupt the machine. There can be one at a time.
class Watchdog {
 public:
  /// `seconds` is zero for no limit. The machine cannot stop in the middle of one operation, such
  /// as a vast multiplication. If it is still running a second after an interruption, `on_stuck`
  /// is called from a signal handler, and again each second for as long as that call lasts.
  /// `on_stuck` may be null.
  Watchdog(Machine& machine, double seconds, std::function<void()> on_stuck);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  /// Makes a watchdog the one that the signal handler finds, for longer than its traps are set.
  struct Registration {
    explicit Registration(Watchdog& watchdog);
    Registration(const Registration&) = delete;
    Registration& operator=(const Registration&) = delete;
    ~Registration();
  };

  static void on_signal(platform::Signal signal);

  Machine& machine_;
  std::function<void()> on_stuck_;
  Registration registration_{*this};
  platform::SignalTrap alarm_{platform::Signal::Alarm, on_signal};
  platform::SignalTrap interruption_{platform::Signal::Interrupt, on_signal};
  platform::SignalTrap termination_{platform::Signal::Terminate, on_signal};
  platform::SignalTrap hang_up_{platform::Signal::HangUp, on_signal};
};

}  // namespace polysetl::driver
