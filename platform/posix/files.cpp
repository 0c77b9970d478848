#include "platform/files.hpp"

#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace polysetl::platform {
namespace {

/// The system reports a failure as a negative count.
std::optional<std::size_t> count_unless_failed(std::int64_t result) {
  return result >= 0 ? std::optional<std::size_t>(result) : std::nullopt;
}

}  // namespace

std::string last_error() {
  return std::strerror(errno);
}

int process_id() {
  return getpid();
}

void Descriptor::reset(int number) noexcept {
  if (const int old = std::exchange(number_, number); old >= 0) {
    const int error = errno;
    close(old);
    errno = error;
  }
}

Descriptor open_file(const std::filesystem::path& path, OpenMode mode) {
  // Both tables are in the order of their enumerations.
  constexpr std::array kAccess = {O_RDONLY, O_WRONLY, O_RDWR};
  constexpr std::array kCreation = {0, O_CREAT, O_CREAT | O_TRUNC, O_CREAT | O_APPEND,
                                    O_CREAT | O_EXCL};
  constexpr mode_t kAnyoneMayReadAndWrite = 0666;
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    errno = EISDIR;
    return Descriptor();
  }
  const int flags = kAccess[static_cast<std::size_t>(mode.access)] |
                    kCreation[static_cast<std::size_t>(mode.creation)];
  Descriptor file(open(path.c_str(), flags | O_CLOEXEC, kAnyoneMayReadAndWrite));
  if (file.is_open() && mode.creation == OpenMode::Creation::Append) {
    lseek(file.number(), 0, SEEK_END);
  }
  return file;
}

Descriptor open_temporary(std::string& name) {
  return Descriptor(mkostemp(name.data(), O_CLOEXEC));
}

Descriptor lock_folder(const std::filesystem::path& folder) {
  Descriptor lock(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (lock.is_open() && flock(lock.number(), LOCK_EX) != 0) {
    lock.reset();
  }
  return lock;
}

Descriptor duplicate(int descriptor) {
  return Descriptor(fcntl(descriptor, F_DUPFD_CLOEXEC, 0));
}

bool redirect(int target, int descriptor) {
  return dup2(descriptor, target) >= 0;
}

Pipe open_pipe() {
  std::array ends = {-1, -1};
  return pipe2(ends.data(), O_CLOEXEC) == 0 ? Pipe{Descriptor(ends[0]), Descriptor(ends[1])}
                                            : Pipe{Descriptor(), Descriptor()};
}

std::optional<std::size_t> read_some(int descriptor, std::span<char> buffer) {
  return count_unless_failed(read(descriptor, buffer.data(), buffer.size()));
}

bool append_some(int descriptor, std::string& bytes) {
  // This is as much as a pipe holds, so that one read empties it.
  std::array<char, std::size_t{64} << 10> block;
  const std::size_t count = read_some(descriptor, block).value_or(0);
  bytes.append(block.data(), count);
  return count > 0;
}

std::optional<std::size_t> write_some(int descriptor, std::string_view bytes) {
  return count_unless_failed(write(descriptor, bytes.data(), bytes.size()));
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    if (const std::optional<std::size_t> count = write_some(descriptor, bytes)) {
      bytes.remove_prefix(*count);
    } else if (errno == EAGAIN) {
      wait_until_ready(descriptor, Direction::Writing, kForEver);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool synchronise(int descriptor) {
  return fsync(descriptor) == 0;
}

bool wait_until_ready(int descriptor, Direction direction, std::chrono::milliseconds patience) {
  const short event = direction == Direction::Reading ? POLLIN : POLLOUT;
  pollfd request = {descriptor, event, 0};
  return poll(&request, 1, static_cast<int>(patience.count())) > 0;
}

bool make_non_blocking(int descriptor) {
  return fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0;
}

bool is_terminal(int descriptor) {
  return isatty(descriptor) != 0;
}

std::optional<std::size_t> position_of(int descriptor) {
  return count_unless_failed(lseek(descriptor, 0, SEEK_CUR));
}

bool seek(int descriptor, std::size_t position) {
  return lseek(descriptor, static_cast<off_t>(position), SEEK_SET) >= 0;
}

std::optional<std::size_t> size_of(int descriptor) {
  struct stat status = {};
  return count_unless_failed(fstat(descriptor, &status) == 0 ? status.st_size : -1);
}

std::optional<std::size_t> size_of(const std::filesystem::path& path) {
  struct stat status = {};
  return count_unless_failed(stat(path.c_str(), &status) == 0 ? status.st_size : -1);
}

bool resize(int descriptor, std::size_t size) {
  return ftruncate(descriptor, static_cast<off_t>(size)) == 0;
}

bool may_write(const std::filesystem::path& path) {
  return access(path.c_str(), W_OK) == 0;
}

bool remove_file(const std::filesystem::path& path) {
  return unlink(path.c_str()) == 0;
}

std::vector<std::string> glob(const std::string& pattern) {
  glob_t found = {};
  ::glob(pattern.c_str(), 0, nullptr, &found);
  const std::unique_ptr<glob_t, void (*)(glob_t*)> owner(&found, globfree);
  return {found.gl_pathv, found.gl_pathv + found.gl_pathc};
}

unsigned exchange_creation_mask(unsigned mask) {
  return umask(mask);
}

}  // namespace polysetl::platform
