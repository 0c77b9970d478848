#include "driver/watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <utility>

#include "driver/terminal.hpp"

namespace polysetl::driver {
namespace {

constexpr double kGraceSeconds = 1;
constexpr double kLongestWait = 1e8;
constexpr std::array kWatchedSignals = {SIGALRM, SIGINT, SIGTERM, SIGHUP};

/// A signal handler has no other way to find it.
Watchdog* volatile active_watchdog = nullptr;

/// Without SA_RESTART, so that a wait for input ends too.
struct sigaction handled_by(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_NODEFER;
  return action;
}

void set_alarm(double seconds) {
  const auto microseconds =
      static_cast<long>(std::min(seconds, kLongestWait) * 1e6) + (seconds > 0 ? 1 : 0);
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

void survive_failed_writes() {
  // Handled rather than ignored, since the commands that a program starts would inherit that.
  const struct sigaction action = handled_by([](int /*signal*/) {});
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
}

SignalTrap::SignalTrap(int signal, void (*handler)(int)) : signal_(signal) {
  const struct sigaction action = handled_by(handler);
  sigaction(signal, &action, &earlier_action_);
  // Under nohup, a hang-up must stay ignored.
  if (signal == SIGHUP && earlier_action_.sa_handler == SIG_IGN) {
    sigaction(SIGHUP, &earlier_action_, nullptr);
  }
  sigset_t only_this;
  sigemptyset(&only_this);
  sigaddset(&only_this, signal);
  pthread_sigmask(SIG_UNBLOCK, &only_this, &earlier_mask_);
}

SignalTrap::~SignalTrap() {
  pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
  sigaction(signal_, &earlier_action_, nullptr);
}

Watchdog::Watchdog(Machine& machine, double seconds, std::function<void()> last_words)
    : machine_(machine), last_words_(std::move(last_words)) {
  active_watchdog = this;
  for (const int signal : kWatchedSignals) {
    traps_.emplace_back(signal, on_signal);
  }
  if (seconds > 0) {
    set_alarm(seconds);
  }
}

Watchdog::~Watchdog() {
  active_watchdog = nullptr;
  set_alarm(0);
  // Each trap restores the mask that it found, so they must go in reverse.
  while (!traps_.empty()) {
    traps_.pop_back();
  }
}

void Watchdog::on_signal(int signal) {
  Watchdog* watchdog = active_watchdog;
  if (watchdog == nullptr) {
    return;
  }
  const Interruption earlier = watchdog->machine_.interruption();
  if (earlier == Interruption::None) {
    watchdog->machine_.interrupt(signal == SIGALRM ? Interruption::TimeLimit : Interruption::User);
    set_alarm(watchdog->last_words_ ? kGraceSeconds : 0);
  } else if (signal == SIGALRM) {
    // The last words are not safe in a handler, so they get one chance and a time limit of their
    // own.
    if (!std::exchange(watchdog->has_given_up_, true)) {
      set_alarm(kGraceSeconds);
      watchdog->last_words_();
    }
    _exit(earlier == Interruption::User ? kInterrupted : kFailure);
  }
}

}  // namespace polysetl::driver
