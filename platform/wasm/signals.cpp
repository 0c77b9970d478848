#include "platform/signals.hpp"

#include <map>
#include <utility>

#include "platform/polling.hpp"
#include "platform/wasm/host.hpp"

// A signal waits with the host until `poll_signals` fetches it. The host tells only the alarm from
// the rest, so a request to terminate and a hang-up both arrive as `Signal::Interrupt`.
namespace polysetl::platform {
namespace {

/// The handler of the innermost trap for each signal.
std::map<Signal, SignalTrap::Handler> signal_handlers;

}  // namespace

struct SignalTrap::Earlier {
  Signal signal;
  Handler handler;
};

SignalTrap::SignalTrap(Signal signal, Handler handler)
    : earlier_(std::make_unique<Earlier>(signal, std::exchange(signal_handlers[signal], handler))) {
}

SignalTrap::~SignalTrap() {
  signal_handlers[earlier_->signal] = earlier_->handler;
}

void poll_signals() {
  constexpr int kEndedByInterrupt = 130;
  const auto pending = static_cast<HostSignal>(host_take_signal());
  if (pending == HostSignal::None) {
    return;
  }
  const Signal signal = pending == HostSignal::Alarm ? Signal::Alarm : Signal::Interrupt;
  if (const SignalTrap::Handler handler = signal_handlers[signal]) {
    handler(signal);
  } else if (signal == Signal::Interrupt) {
    host_exit(kEndedByInterrupt);
  }
}

void set_alarm(double seconds) {
  host_set_alarm(seconds);
}

/// The host already reports a failed write as an error.
void survive_failed_writes() {}

}  // namespace polysetl::platform
