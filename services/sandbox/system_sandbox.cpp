#include "services/sandbox/system_sandbox.hpp"

#include <asm/termbits.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <linux/landlock.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>
#include <memory>

#include "core/value/fault.hpp"
#include "core/value/stack_room.hpp"
#include "platform/files.hpp"
#include "platform/memory.hpp"

#ifdef POLYSETL_SANITIZE
#include <sanitizer/lsan_interface.h>
#endif

namespace polysetl::sandbox {
namespace {

void require_success(bool succeeded, std::string_view step, int error = errno) {
  if (!succeeded) {
    throw Fault(fmt::format("cannot set up the sandbox: {}: {}", step, std::strerror(error)));
  }
}

bool has_landlock() {
  return syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION) > 0;
}

bool has_seccomp() {
  std::uint32_t action = SECCOMP_RET_ERRNO;
  return syscall(SYS_seccomp, SECCOMP_GET_ACTION_AVAIL, 0, &action) == 0;
}

/// A file or folder that does not exist is left out.
void restrict_files(const std::vector<std::filesystem::path>& readable) {
  // These are the rights of Landlock's first version. Seccomp refuses the calls behind later ones.
  landlock_ruleset_attr handled{};
  handled.handled_access_fs = (LANDLOCK_ACCESS_FS_MAKE_SYM << 1U) - 1;
  const platform::Descriptor rules(
      static_cast<int>(syscall(SYS_landlock_create_ruleset, &handled, sizeof(handled), 0)));
  require_success(rules.is_open(), "Landlock");
  for (const std::filesystem::path& path : readable) {
    const platform::Descriptor file(open(path.c_str(), O_PATH | O_CLOEXEC));
    std::error_code ignored;
    const landlock_path_beneath_attr rule{
        LANDLOCK_ACCESS_FS_READ_FILE |
            (std::filesystem::is_directory(path, ignored) ? LANDLOCK_ACCESS_FS_READ_DIR : 0),
        file.number()};
    // A rule that the kernel will not take, such as one for a pipe, only leaves less to read.
    syscall(SYS_landlock_add_rule, rules.number(), LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
  }
  const bool is_restricted = syscall(SYS_landlock_restrict_self, rules.number(), 0) == 0;
  require_success(is_restricted, "Landlock");
}

/// They use only the process's own memory, signals and open files, or look at a file's name.
/// A call that this processor does not have is passed over.
constexpr auto kHarmlessCalls = std::to_array<int>({
    SCMP_SYS(access),
    SCMP_SYS(brk),
    SCMP_SYS(clock_getres),
    SCMP_SYS(clock_gettime),
    SCMP_SYS(clock_nanosleep),
    SCMP_SYS(close),
    SCMP_SYS(exit),
    SCMP_SYS(exit_group),
    SCMP_SYS(faccessat),
    SCMP_SYS(faccessat2),
    SCMP_SYS(fstat),
    SCMP_SYS(futex),
    SCMP_SYS(getcpu),
    SCMP_SYS(getcwd),
    SCMP_SYS(getdents64),
    SCMP_SYS(getpid),
    SCMP_SYS(getrandom),
    SCMP_SYS(getrusage),
    SCMP_SYS(gettid),
    SCMP_SYS(gettimeofday),
    SCMP_SYS(lseek),
    SCMP_SYS(lstat),
    SCMP_SYS(madvise),
    SCMP_SYS(mmap),
    SCMP_SYS(mprotect),
    SCMP_SYS(mremap),
    SCMP_SYS(munmap),
    SCMP_SYS(newfstatat),
    SCMP_SYS(poll),
    SCMP_SYS(ppoll),
    SCMP_SYS(pread64),
    SCMP_SYS(read),
    SCMP_SYS(readlink),
    SCMP_SYS(readlinkat),
    SCMP_SYS(restart_syscall),
    SCMP_SYS(rt_sigaction),
    SCMP_SYS(rt_sigprocmask),
    SCMP_SYS(rt_sigreturn),
    SCMP_SYS(sched_yield),
    SCMP_SYS(setitimer),
    SCMP_SYS(sigaltstack),
    SCMP_SYS(stat),
    SCMP_SYS(statx),
    SCMP_SYS(sysinfo),
    SCMP_SYS(time),
    SCMP_SYS(times),
    SCMP_SYS(write),
    SCMP_SYS(writev),
#ifdef POLYSETL_SANITIZE
    // The sanitizers find out whether memory can be read by writing it to a pipe.
    SCMP_SYS(pipe),
    SCMP_SYS(pipe2),
#endif
});

/// Every call that is not allowed here fails with EPERM.
void restrict_system_calls() {
  const std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_ERRNO(EPERM)),
                                                      seccomp_release);
  require_success(filter != nullptr, "seccomp", ENOMEM);
  const auto allow = [&](int call, std::initializer_list<scmp_arg_cmp> conditions) {
    const int result = seccomp_rule_add_array(filter.get(), SCMP_ACT_ALLOW, call, conditions.size(),
                                              conditions.begin());
    require_success(result == 0, "seccomp", -result);
  };
  for (const int call : kHarmlessCalls) {
    allow(call, {});
  }
  allow(SCMP_SYS(openat), {{2, SCMP_CMP_MASKED_EQ, O_ACCMODE | O_CREAT | O_TRUNC, O_RDONLY}});
  // Newer C libraries use TCGETS2 to ask whether a file is a terminal.
  for (const scmp_datum_t question : std::array<scmp_datum_t, 3>{TCGETS, TCGETS2, TIOCGWINSZ}) {
    allow(SCMP_SYS(ioctl), {{1, SCMP_CMP_EQ, question, 0}});
  }
  for (const scmp_datum_t command : {F_GETFL, F_GETFD, F_SETFD}) {
    allow(SCMP_SYS(fcntl), {{1, SCMP_CMP_EQ, command, 0}});
  }
  // It may read its own limits, and signal itself in order to abort.
  allow(SCMP_SYS(prlimit64), {{0, SCMP_CMP_EQ, 0, 0}, {2, SCMP_CMP_EQ, 0, 0}});
  allow(SCMP_SYS(tgkill), {{0, SCMP_CMP_EQ, static_cast<scmp_datum_t>(getpid()), 0}});
  const int result = seccomp_load(filter.get());
  require_success(result == 0, "seccomp", -result);
}

void lower_limit(int resource, double most) {
  rlimit limit{};
  if (getrlimit(resource, &limit) == 0 && most < static_cast<double>(limit.rlim_cur)) {
    limit.rlim_cur = static_cast<rlim_t>(most);
  }
  limit.rlim_max = limit.rlim_cur;
  const bool is_set = setrlimit(resource, &limit) == 0;
  require_success(is_set, "resource limits");
}

/// The kernel's limits are looser than the run's own, so that the run's give their messages first.
void restrict_resources(const driver::RunOptions& options) {
  constexpr double kSpareSeconds = 10;
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_NPROC, 0);
  if (options.timeout > 0) {
    lower_limit(RLIMIT_CPU, options.timeout + kSpareSeconds);
  }
  // AddressSanitizer maps terabytes for its own use.
#ifndef POLYSETL_SANITIZE
  // The machine's two stacks may together map as much as the values do, and the allocator maps
  // more than it hands out. Some allocators have already reserved a gigabyte by now.
  constexpr double kSpareBytes = 256 << 20;
  if (options.max_memory > 0) {
    lower_limit(RLIMIT_AS, static_cast<double>(platform::address_space_in_use()) +
                               3 * static_cast<double>(options.max_memory) + kSpareBytes);
  }
#endif
}

/// Some things are read from files when they are first needed, which would be too late.
void look_up_what_will_be_out_of_reach() {
  tzset();
  with_stack_room([] {});
#ifdef POLYSETL_SANITIZE
  // This takes the place of the check at exit, which starts a thread and reads /proc.
  __lsan_do_leak_check();
#endif
}

}  // namespace

std::vector<std::string> missing_protections() {
  std::vector<std::string> missing;
  if (!has_landlock()) {
    missing.emplace_back("Landlock");
  }
  if (!has_seccomp()) {
    missing.emplace_back("seccomp");
  }
  return missing;
}

void enter_sandbox(const driver::RunOptions& options, std::span<const std::string> source_names) {
  if (!options.sandbox) {
    return;
  }
  std::vector<std::filesystem::path> readable = driver::shared_code_in(options.settings);
  if (!options.territory.empty()) {
    readable.push_back(options.territory);
  } else {
    for (const std::string& name : source_names) {
      readable.insert(readable.end(), {name, folder_of(name)});
    }
  }
  look_up_what_will_be_out_of_reach();
  restrict_resources(options);
  // Both kinds of filter require this of a process without privileges.
  prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
  if (has_landlock()) {
    restrict_files(readable);
  }
  if (has_seccomp()) {
    restrict_system_calls();
  }
}

}  // namespace polysetl::sandbox
