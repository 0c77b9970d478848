#pragma once

#include <cstdint>
#include <memory>

// The events that reach a process from outside while it computes: Ctrl-C, a request to end, and
// its own alarm clock.
namespace polysetl::platform {

enum class Signal : std::uint8_t {
  Alarm,
  /// Ctrl-C.
  Interrupt,
  Terminate,
  /// The terminal has gone away.
  HangUp,
};

/// While it lives, the signal calls `handler` and ends any wait, even if the signal is otherwise
/// blocked. Traps must be destroyed in the reverse order of their making.
///
/// A handler may run between any two instructions, so it should do little more than set a flag.
class SignalTrap {
 public:
  using Handler = void (*)(Signal);

  SignalTrap(Signal signal, Handler handler);
  SignalTrap(const SignalTrap&) = delete;
  SignalTrap& operator=(const SignalTrap&) = delete;
  ~SignalTrap();

 private:
  /// How the signal was treated before, which the destructor restores.
  struct Earlier;
  std::unique_ptr<Earlier> earlier_;
};

/// Sends `Signal::Alarm` once, after this long. It replaces an earlier alarm, and zero cancels one.
void set_alarm(double seconds);

/// Keeps the signal pending, in this thread and those that it starts, until a trap is set for it.
void block(Signal signal);
/// Forgets a blocked signal that is pending.
void discard_pending(Signal signal);

/// Makes writing to a closed pipe, or past the limit on a file's size, fail with an error. By
/// default either would end the process with a signal.
void survive_failed_writes();

}  // namespace polysetl::platform
