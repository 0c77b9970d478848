#include "platform/environment.hpp"

#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <ctime>

namespace polysetl::platform {

bool change_environment(const std::string& name, const std::optional<std::string>& text) {
  if ((text ? setenv(name.c_str(), text->c_str(), 1) : unsetenv(name.c_str())) != 0) {
    return false;
  }
  // The C library reads the time zone only once, unless it is told to look again.
  tzset();
  return true;
}

std::chrono::microseconds processor_time_with_commands() {
  std::chrono::microseconds total{};
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval time : {usage.ru_utime, usage.ru_stime}) {
      total += std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec);
    }
  }
  return total;
}

std::int64_t number_of(Identity identity) {
  // These are in the order of `Identity`.
  const auto numbers =
      std::to_array<std::int64_t>({getpid(), getppid(), getuid(), geteuid(), getgid(), getegid()});
  return numbers[static_cast<std::size_t>(identity)];
}

std::optional<std::string> host_name() {
  utsname names{};
  return uname(&names) == 0 ? std::optional<std::string>(names.nodename) : std::nullopt;
}

}  // namespace polysetl::platform
