#include "platform/libraries.hpp"

namespace polysetl::platform {

std::shared_ptr<void> load_library(const std::string& /*path*/, std::string& reason) {
  reason = "that needs the native program for Linux, and this is the WebAssembly build";
  return nullptr;
}

void* find_symbol(void* /*library*/, const char* /*name*/) {
  return nullptr;
}

}  // namespace polysetl::platform
