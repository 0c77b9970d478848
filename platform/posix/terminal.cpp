#include "platform/terminal.hpp"

#include <sys/ioctl.h>

namespace polysetl::platform {

std::optional<std::size_t> terminal_width(int descriptor) {
  winsize size = {};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) {
    return std::nullopt;
  }
  return size.ws_col;
}

}  // namespace polysetl::platform
