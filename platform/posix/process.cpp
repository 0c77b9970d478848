#include "platform/process.hpp"

#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

namespace polysetl::platform {
namespace {

/// The few variables that a program needs in order to start and to tell the time.
std::vector<char*> harmless_environment() {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view setting = *entry;
    if (setting.starts_with("TZ=") || setting.starts_with("LD_LIBRARY_PATH=")) {
      kept.push_back(*entry);
    }
  }
  kept.push_back(nullptr);
  return kept;
}

/// Yields zero, or the number of the error.
int spawn_child(pid_t& id, Process::Plan& plan, int far_end) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int descriptor : plan.channel) {
    posix_spawn_file_actions_adddup2(&actions, far_end, descriptor);
  }
  if (plan.is_secluded) {
    assert(plan.channel.front() > kStandardError);
    for (const int standard : {kStandardInput, kStandardOutput, kStandardError}) {
      posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);
    }
    posix_spawn_file_actions_addclosefrom_np(&actions, plan.channel.back() + 1);
  }
  std::vector<char*> words(plan.words.size() + 1, nullptr);
  std::ranges::transform(plan.words, words.begin(), [](std::string& word) { return word.data(); });
  const int error =
      posix_spawnp(&id, plan.is_this_program ? "/proc/self/exe" : words[0], &actions, nullptr,
                   words.data(), plan.is_secluded ? harmless_environment().data() : environ);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

}  // namespace

bool wait_patiently(int descriptor, Direction direction, const Patience& patience) {
  // A signal wakes only one thread, so each has to look up from its wait from time to time.
  constexpr std::chrono::milliseconds kGlance(100);
  while (patience()) {
    if (wait_until_ready(descriptor, direction, kGlance)) {
      // The descriptor may be ready only because Ctrl-C has ended the process at its other end.
      return patience();
    }
  }
  return false;
}

Process::Process(Plan plan, Patience patience) : patience_(std::move(patience)) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category());
  }
  channel_.reset(ends[0]);
  const Descriptor far_end(ends[1]);
  if (const int error = spawn_child(id_, plan, far_end.number()); error != 0) {
    throw std::system_error(error, std::generic_category());
  }
}

void Process::send(std::string_view bytes) {
  while (!bytes.empty() && wait_patiently(channel_.number(), Direction::Writing, patience_)) {
    const ssize_t count =
        ::send(channel_.number(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count < 0 && errno != EAGAIN) {
      return;
    }
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

void Process::stop_sending() {
  shutdown(channel_.number(), SHUT_WR);
}

bool Process::receive(std::string& bytes) {
  return wait_patiently(channel_.number(), Direction::Reading, patience_) &&
         append_some(channel_.number(), bytes);
}

void Process::interrupt(std::chrono::milliseconds grace) {
  // A signal for process zero would go to the whole group.
  assert(id_ > 0);
  ::kill(id_, SIGINT);
  wait_until_ready(channel_.number(), Direction::Reading, grace);
}

std::string Process::wait() {
  int status = 0;
  while (id_ > 0 && waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  if (WIFSIGNALED(status)) {
    return std::string("signal: ") + strsignal(WTERMSIG(status));
  }
  return status == 0 ? "" : "status " + std::to_string(WEXITSTATUS(status));
}

std::string Process::kill() {
  if (id_ > 0) {
    ::kill(id_, SIGKILL);
  }
  return wait();
}

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace polysetl::platform
