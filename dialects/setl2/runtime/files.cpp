#include "dialects/setl2/runtime/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "core/value/fault.hpp"

namespace polysetl::setl2 {
namespace {

struct ModeInfo {
  std::string_view name;
  int flags;
};

/// In the order of `FileMode`.
constexpr std::array<ModeInfo, 6> kFileModes = {{
    {"text-in", O_RDONLY},
    {"text-out", O_WRONLY | O_CREAT | O_TRUNC},
    {"text-append", O_WRONLY | O_CREAT | O_APPEND},
    {"binary-in", O_RDONLY},
    {"binary-out", O_WRONLY | O_CREAT | O_TRUNC},
    {"random", O_RDWR | O_CREAT},
}};

}  // namespace

std::string_view name_of(FileMode mode) {
  return kFileModes[static_cast<std::size_t>(mode)].name;
}

std::optional<FileMode> file_mode_named(std::string_view name) {
  const auto* found = std::ranges::find(kFileModes, name, &ModeInfo::name);
  return found != kFileModes.end()
             ? std::optional(static_cast<FileMode>(found - kFileModes.begin()))
             : std::nullopt;
}

std::unique_ptr<File> File::open(const std::filesystem::path& path, FileMode mode) {
  constexpr mode_t kReadAndWrite = 0666;
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    return nullptr;
  }
  const int descriptor = ::open(
      path.c_str(), kFileModes[static_cast<std::size_t>(mode)].flags | O_CLOEXEC, kReadAndWrite);
  return descriptor >= 0 ? std::make_unique<File>(descriptor, path.string(), mode) : nullptr;
}

File::File(int descriptor, std::string name, FileMode mode)
    : descriptor_(descriptor), name_(std::move(name)), mode_(mode) {
  if (mode == FileMode::TextIn || mode == FileMode::BinaryIn) {
    input_.emplace(descriptor, name_,
                   mode == FileMode::TextIn ? Input::Content::Text : Input::Content::Bytes);
  } else if (mode != FileMode::Random) {
    output_.emplace(descriptor, name_);
  }
}

File::~File() {
  ::close(descriptor_);
}

void File::fail(std::string_view action) const {
  throw Fault(fmt::format("cannot {} {}: {}", action, name_, std::strerror(errno)));
}

void File::flush() {
  if (output_) {
    output_->flush();
  }
}

std::size_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) {
    fail("find the size of");
  }
  return status.st_size;
}

std::string File::read_at(std::size_t offset, std::size_t count) {
  if (offset + count > size()) {
    throw wrong_value(fmt::format("cannot read {} bytes at position {} of {}, which has only {}",
                                  count, offset + 1, name_, size()));
  }
  require_heap_room(count);
  std::string bytes(count, '\0');
  for (std::size_t done = 0; done < count;) {
    const ssize_t read =
        pread(descriptor_, &bytes[done], count - done, static_cast<off_t>(offset + done));
    if (read <= 0) {
      fail("read");
    }
    done += read;
  }
  return bytes;
}

void File::write_at(std::size_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0) {
      fail("write to");
    }
    offset += written;
    bytes.remove_prefix(written);
  }
}

void FileTable::add(const Value& handle, std::unique_ptr<File> file) {
  files_[handle.as_atom()] = std::move(file);
}

File& FileTable::find(const Value& handle) {
  const auto found = handle.is_atom() ? files_.find(handle.as_atom()) : files_.end();
  if (found == files_.end()) {
    throw wrong_value(handle.is_undefined()
                          ? "the file handle is om; open yields that when it cannot open a file"
                          : "this is not the handle of an open file",
                      {{"handle", handle}});
  }
  return *found->second;
}

void FileTable::close(const Value& handle) {
  find(handle);
  files_.extract(handle.as_atom()).mapped()->flush();
}

void FileTable::flush_all() {
  std::exception_ptr failure;
  for (auto& [handle, file] : files_) {
    try {
      file->flush();
    } catch (const Fault&) {
      failure = failure ? failure : std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace polysetl::setl2
