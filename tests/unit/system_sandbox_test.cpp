// These go round the interpreter, as a program that had taken it over would.

#include "services/sandbox/system_sandbox.hpp"

#include <asm/termbits.h>
#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>

#include "services/sandbox/messages.hpp"

namespace polysetl::sandbox {
namespace {

class SystemSandboxTest : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = ::testing::TempDir() + "sandboxXXXXXX";
    folder_ = mkdtemp(pattern.data());
    std::filesystem::create_directory(folder_ / "inside");
    std::ofstream(inside()) << "mine";
    std::ofstream(outside()) << "theirs";
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::filesystem::path inside() const { return folder_ / "inside/data"; }
  [[nodiscard]] std::filesystem::path outside() const { return folder_ / "secret"; }

  static bool lacks(std::string_view protection) {
    return std::ranges::count(missing_protections(), protection) > 0;
  }

  /// Expects `holds` to yield true in a child process that has entered the sandbox.
  void expect_inside(const std::function<bool()>& holds) const {
    const auto attempt = [&] {
      enter_sandbox({.sandbox = true, .territory = inside().parent_path(), .timeout = 100}, {});
      std::_Exit(holds() ? 0 : 1);
    };
    EXPECT_EXIT(attempt(), ::testing::ExitedWithCode(0), "");
  }

 private:
  std::filesystem::path folder_;
};

TEST_F(SystemSandboxTest, LandlockAllowsReadingOnlyWhatIsListed) {
  if (lacks("Landlock")) {
    GTEST_SKIP() << "this kernel has no Landlock";
  }
  expect_inside([&] {
    return open(inside().c_str(), O_RDONLY) >= 0 && open(outside().c_str(), O_RDONLY) < 0 &&
           errno == EACCES && open(outside().parent_path().c_str(), O_RDONLY | O_DIRECTORY) < 0;
  });
}

TEST_F(SystemSandboxTest, SeccompRefusesChangesToFiles) {
  if (lacks("seccomp")) {
    GTEST_SKIP() << "this kernel has no seccomp";
  }
  expect_inside([&] {
    return open(inside().c_str(), O_WRONLY) < 0 && open(inside().c_str(), O_TRUNC) < 0 &&
           truncate(inside().c_str(), 0) < 0 && chmod(inside().c_str(), 0) < 0 &&
           unlink(inside().c_str()) < 0;
  });
}

TEST_F(SystemSandboxTest, SeccompRefusesProgramsSocketsAndSignals) {
  if (lacks("seccomp")) {
    GTEST_SKIP() << "this kernel has no seccomp";
  }
  const pid_t test = getpid();
  expect_inside([&] {
    const auto is_refused = [](long result) { return result < 0 && errno == EPERM; };
    return is_refused(execl(inside().c_str(), "data", nullptr)) &&
           is_refused(syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0)) &&
           is_refused(socket(AF_UNIX, SOCK_STREAM, 0)) && is_refused(kill(test, 0));
  });
}

TEST_F(SystemSandboxTest, SeccompLetsTheLibraryAskWhetherAFileIsATerminal) {
  expect_inside([&] {
    const int file = open(inside().c_str(), O_RDONLY);
    termios2 answer{};
    return ioctl(file, TCGETS, &answer) < 0 && errno == ENOTTY &&
           ioctl(file, TCGETS2, &answer) < 0 && errno == ENOTTY;
  });
}

#ifndef POLYSETL_SANITIZE
// From version 2.1.2 on, mimalloc reserves a gigabyte of addresses before the sandbox is entered.
TEST_F(SystemSandboxTest, WhatAnAllocatorHasReservedDoesNotUseUpTheLimit) {
  const auto can_reserve = [](std::size_t megabytes) {
    return mmap(nullptr, megabytes << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
           MAP_FAILED;
  };
  const auto attempt = [&] {
    const bool has_reserved = can_reserve(1024);
    enter_sandbox({.sandbox = true, .max_memory = std::size_t{10} << 20}, {});
    std::_Exit(has_reserved && can_reserve(100) && !can_reserve(1024) ? 0 : 1);
  };
  EXPECT_EXIT(attempt(), ::testing::ExitedWithCode(0), "");
}
#endif

TEST_F(SystemSandboxTest, ProcessorTimeIsLimited) {
  expect_inside([] {
    rlimit limit{};
    return getrlimit(RLIMIT_CPU, &limit) == 0 && limit.rlim_max <= 110;
  });
}

TEST(WorkerMessages, ADamagedRecordingIsRefused) {
  report::Recording recording;
  recording.lines = {{"text", 0}};
  recording.origins = {{"file", 1, "print"}};
  const std::string message = encode_recording(recording);
  EXPECT_EQ(decode_recording(message).value_or(report::Recording()).lines.at(0).text, "text");
  for (std::size_t length = 0; length < message.size(); ++length) {
    EXPECT_FALSE(decode_recording(message.substr(0, length)));
  }
  recording.origins.clear();
  EXPECT_FALSE(decode_recording(encode_recording(recording)));
}

}  // namespace
}  // namespace polysetl::sandbox
