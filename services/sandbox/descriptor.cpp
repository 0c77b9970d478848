#include "services/sandbox/descriptor.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

#include "core/value/fault.hpp"

namespace polysetl::sandbox {

void Descriptor::reset(int number) {
  if (const int old = std::exchange(number_, number); old >= 0) {
    close(old);
  }
}

bool Descriptor::read_some(std::string& bytes) const {
  std::array<char, std::size_t{64} << 10> block{};
  const ssize_t count = read(number_, block.data(), block.size());
  bytes.append(block.data(), std::max<ssize_t>(count, 0));
  return count > 0;
}

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw Fault(fmt::format("cannot make a pipe: {}", std::strerror(errno)));
  }
  reading_end.reset(ends[0]);
  writing_end.reset(ends[1]);
}

}  // namespace polysetl::sandbox
