#include "dialects/common/runtime/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace polysetl::common {

std::unique_ptr<File> File::open(const Host& host, std::string_view name, int flags,
                                 Input::Content content) {
  constexpr mode_t kReadAndWrite = 0666;
  const std::filesystem::path path =
      host.resolve(name, flags == O_RDONLY ? Host::Access::Read : Host::Access::Write);
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    errno = EISDIR;
    return nullptr;
  }
  const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, kReadAndWrite);
  if (descriptor >= 0 && (flags & O_APPEND) != 0) {
    lseek(descriptor, 0, SEEK_END);
  }
  return descriptor >= 0 ? std::make_unique<File>(host, descriptor, path.string(), content)
                         : nullptr;
}

File::File(const Host& host, int descriptor, std::string name, Input::Content content)
    : host_(host),
      descriptor_(descriptor),
      name_(std::move(name)),
      content_(content),
      output_(host, descriptor, name_) {}

File::~File() {
  ::close(descriptor_);
}

void File::fail(std::string_view action) const {
  throw Fault(fmt::format("cannot {} {}: {}", action, name_, std::strerror(errno)));
}

Input& File::input() {
  if (!input_) {
    input_start_ = position();
    input_.emplace(descriptor_, name_, content_);
    input_->choose_encoding(host_.encoding());
  }
  return *input_;
}

Output& File::output() {
  // The input has read ahead of the program, so writing must go back. A device that has no
  // positions refuses that, and keeps its input.
  if (input_ && lseek(descriptor_, static_cast<off_t>(position()), SEEK_SET) >= 0) {
    input_.reset();
  }
  return output_;
}

std::size_t File::size() {
  flush();
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) {
    fail("find the size of");
  }
  return status.st_size;
}

void File::resize(std::size_t size) {
  output().flush();
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) {
    fail("change the size of");
  }
}

std::size_t File::position() {
  if (input_) {
    return input_start_ + input_->consumed();
  }
  flush();
  return std::max<off_t>(lseek(descriptor_, 0, SEEK_CUR), 0);
}

void File::move_to(std::size_t position) {
  flush();
  if (lseek(descriptor_, static_cast<off_t>(position), SEEK_SET) < 0) {
    fail("move to another position in");
  }
  input_.reset();
}

std::optional<Value> read_line(Input& input) {
  std::string line;
  return input.read_line(line) ? std::optional(Value::string(line)) : std::nullopt;
}

}  // namespace polysetl::common
