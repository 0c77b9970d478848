#include "platform/terminal.hpp"

#include "platform/wasm/host.hpp"

namespace polysetl::platform {

std::optional<std::size_t> terminal_width(int descriptor) {
  const int width = host_terminal_width(descriptor);
  return width > 0 ? std::optional<std::size_t>(width) : std::nullopt;
}

}  // namespace polysetl::platform
