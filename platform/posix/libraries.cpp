#include "platform/libraries.hpp"

#include <dlfcn.h>

namespace polysetl::platform {

std::shared_ptr<void> load_library(const std::string& path, std::string& reason) {
  // Without a slash, the loader would search the system's folders instead of this one.
  const std::string place = path.find('/') == std::string::npos ? "./" + path : path;
  if (void* const library = dlopen(place.c_str(), RTLD_NOW)) {
    return {library, dlclose};
  }
  reason = dlerror();
  return nullptr;
}

void* find_symbol(void* library, const char* name) {
  return dlsym(library, name);
}

}  // namespace polysetl::platform
