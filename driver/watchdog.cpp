#include "driver/watchdog.hpp"

#include <atomic>
#include <cassert>
#include <utility>

namespace polysetl::driver {
namespace {

constexpr double kGraceSeconds = 1;

/// A signal handler takes no context, so it has to find the watchdog here.
std::atomic<Watchdog*> active_watchdog = nullptr;

}  // namespace

Watchdog::Registration::Registration(Watchdog& watchdog) {
  assert(active_watchdog == nullptr);
  active_watchdog = &watchdog;
}

Watchdog::Registration::~Registration() {
  active_watchdog = nullptr;
}

Watchdog::Watchdog(Machine& machine, double seconds, std::function<void()> on_stuck)
    : machine_(machine), on_stuck_(std::move(on_stuck)) {
  if (seconds > 0) {
    platform::set_alarm(seconds);
  }
}

Watchdog::~Watchdog() {
  // From here on a signal must not set the alarm again, since nothing would catch that.
  active_watchdog = nullptr;
  platform::set_alarm(0);
}

void Watchdog::on_signal(platform::Signal signal) {
  Watchdog* watchdog = active_watchdog;
  if (watchdog == nullptr) {
    return;
  }
  const bool is_alarm = signal == platform::Signal::Alarm;
  if (watchdog->machine_.interruption() == Interruption::None) {
    watchdog->machine_.interrupt(is_alarm ? Interruption::TimeLimit : Interruption::User);
    platform::set_alarm(watchdog->on_stuck_ ? kGraceSeconds : 0);
  } else if (is_alarm && watchdog->on_stuck_) {
    platform::set_alarm(kGraceSeconds);
    watchdog->on_stuck_();
    platform::set_alarm(0);
  }
}

}  // namespace polysetl::driver
