#include "platform/signals.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

namespace polysetl::platform {
namespace {

/// The system's number for each `Signal`.
constexpr std::array kSignalNumbers = {SIGALRM, SIGINT, SIGTERM, SIGHUP};

/// The handler of the innermost trap for each `Signal`.
std::array<std::atomic<SignalTrap::Handler>, kSignalNumbers.size()> signal_handlers;

void call_signal_handler(int number) {
  const auto index = std::ranges::find(kSignalNumbers, number) - kSignalNumbers.begin();
  signal_handlers[index].load()(static_cast<Signal>(index));
}

/// SA_RESTART is left out so that a wait for input ends, and SA_NODEFER lets a second alarm
/// interrupt a handler that hangs.
struct sigaction handled_by(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_NODEFER;
  return action;
}

sigset_t signal_set_of(Signal signal) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, kSignalNumbers[static_cast<std::size_t>(signal)]);
  return set;
}

}  // namespace

struct SignalTrap::Earlier {
  std::size_t index = 0;
  Handler handler = nullptr;
  struct sigaction action {};
  sigset_t mask{};
};

SignalTrap::SignalTrap(Signal signal, Handler handler) : earlier_(std::make_unique<Earlier>()) {
  const auto index = static_cast<std::size_t>(signal);
  earlier_->index = index;
  earlier_->handler = signal_handlers[index].exchange(handler);
  const struct sigaction action = handled_by(call_signal_handler);
  sigaction(kSignalNumbers[index], &action, &earlier_->action);
  // Under nohup, a hang-up must stay ignored.
  if (signal == Signal::HangUp && earlier_->action.sa_handler == SIG_IGN) {
    sigaction(SIGHUP, &earlier_->action, nullptr);
  }
  const sigset_t set = signal_set_of(signal);
  pthread_sigmask(SIG_UNBLOCK, &set, &earlier_->mask);
}

SignalTrap::~SignalTrap() {
  pthread_sigmask(SIG_SETMASK, &earlier_->mask, nullptr);
  sigaction(kSignalNumbers[earlier_->index], &earlier_->action, nullptr);
  // Another thread may be about to call the handler, so the last one stays in place.
  if (earlier_->handler != nullptr) {
    signal_handlers[earlier_->index] = earlier_->handler;
  }
}

void set_alarm(double seconds) {
  constexpr double kLongestWait = 1e8;
  // Rounding up keeps a very short wait from becoming zero, which would cancel the alarm.
  const auto microseconds =
      static_cast<long>(std::min(seconds, kLongestWait) * 1e6) + (seconds > 0 ? 1 : 0);
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void block(Signal signal) {
  const sigset_t set = signal_set_of(signal);
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
}

void discard_pending(Signal signal) {
  const sigset_t set = signal_set_of(signal);
  const timespec no_wait{};
  sigtimedwait(&set, nullptr, &no_wait);
}

void survive_failed_writes() {
  // If they were ignored instead, the commands that a program starts would inherit that.
  const struct sigaction action = handled_by([](int /*number*/) {});
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
}

}  // namespace polysetl::platform
