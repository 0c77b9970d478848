#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Files by descriptor, and the few operations on names that <filesystem> lacks.
//
// Nothing here throws. Where the system refuses, a function yields false, nothing, or a descriptor
// that is not open, and leaves the reason in `errno`. The caller knows best how to word the error.
// A program that Polysetl starts inherits none of the descriptors that are opened here.
namespace polysetl::platform {

constexpr int kStandardInput = 0;
constexpr int kStandardOutput = 1;
constexpr int kStandardError = 2;

/// The system's words for `errno`.
std::string last_error();
/// The number of this process, which some file formats record.
int process_id();

/// Owns a file descriptor, and closes it at the end. A negative number stands for none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    reset(other.release());
    return *this;
  }
  ~Descriptor() { reset(); }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  /// Closes the one that it has, without disturbing `errno`, and takes over `number`.
  void reset(int number = -1) noexcept;
  int release() noexcept { return std::exchange(number_, -1); }

 private:
  int number_;
};

struct OpenMode {
  enum class Access : std::uint8_t { Read, Write, ReadAndWrite };
  enum class Creation : std::uint8_t {
    /// The file must exist.
    Never,
    /// A file that exists keeps its contents.
    IfMissing,
    /// A file that exists is emptied.
    Truncate,
    /// A file that exists is written only at its end, where the position starts.
    Append,
    /// The file must not exist.
    Exclusive,
  };

  Access access = Access::Read;
  Creation creation = Creation::Never;

  [[nodiscard]] constexpr bool reads() const { return access != Access::Write; }
  [[nodiscard]] constexpr bool writes() const { return access != Access::Read; }
};

constexpr OpenMode kRead = {};
constexpr OpenMode kWriteAnew = {OpenMode::Access::Write, OpenMode::Creation::Truncate};
constexpr OpenMode kAppend = {OpenMode::Access::Write, OpenMode::Creation::Append};
constexpr OpenMode kReadAndWrite = {OpenMode::Access::ReadAndWrite, OpenMode::Creation::Never};

/// Refuses a folder.
Descriptor open_file(const std::filesystem::path& path, OpenMode mode);
/// Makes a new file for reading and writing. Its name replaces the XXXXXX that ends `name`.
Descriptor open_temporary(std::string& name);
/// Waits until no other process holds the lock on a folder, and holds it until the result closes.
Descriptor lock_folder(const std::filesystem::path& folder);
Descriptor duplicate(int descriptor);
/// Makes `target`, such as standard output, refer to the same file as `descriptor`.
bool redirect(int target, int descriptor);

/// Neither end is open if the system refuses.
struct Pipe {
  Descriptor reading_end;
  Descriptor writing_end;
};
Pipe open_pipe();

/// Reads what has arrived, or waits for something. Yields how many bytes that was, which is zero at
/// the end of the file. A signal ends the wait with `EINTR`, so that the caller can give up.
std::optional<std::size_t> read_some(int descriptor, std::span<char> buffer);
/// Appends what one read gives to `bytes`. Yields false at the end of the file too.
bool append_some(int descriptor, std::string& bytes);
/// Writes as much as the file will take at once, and yields how many bytes that was.
std::optional<std::size_t> write_some(int descriptor, std::string_view bytes);
/// Carries on after a signal, and waits for room even if the descriptor is non-blocking.
bool write_all(int descriptor, std::string_view bytes);
/// Waits until what was written has reached the disk.
bool synchronise(int descriptor);

enum class Direction : std::uint8_t { Reading, Writing };
constexpr std::chrono::milliseconds kForEver(-1);
/// Whether the next read or write would return at once. Yields false if `patience` runs out or a
/// signal comes first.
bool wait_until_ready(int descriptor, Direction direction, std::chrono::milliseconds patience);
/// Makes reads and writes fail with `EAGAIN` instead of waiting.
bool make_non_blocking(int descriptor);
bool is_terminal(int descriptor);

/// Positions count from 0. A pipe or a terminal has none.
std::optional<std::size_t> position_of(int descriptor);
bool seek(int descriptor, std::size_t position);
std::optional<std::size_t> size_of(int descriptor);
/// Unlike `std::filesystem::file_size`, this also answers for a folder or a device.
std::optional<std::size_t> size_of(const std::filesystem::path& path);
bool resize(int descriptor, std::size_t size);

bool may_write(const std::filesystem::path& path);
/// Removes the name of a file. Unlike `std::filesystem::remove`, it refuses a folder.
bool remove_file(const std::filesystem::path& path);
/// The names that match a shell's pattern, in order.
std::vector<std::string> glob(const std::string& pattern);
/// Sets the permissions that new files do not get, and yields the mask that it replaces.
unsigned exchange_creation_mask(unsigned mask);

}  // namespace polysetl::platform
