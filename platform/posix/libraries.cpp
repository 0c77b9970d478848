#include "platform/libraries.hpp"

#include <dlfcn.h>
#include <iconv.h>

#include <cerrno>
#include <cstdint>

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

std::optional<std::array<std::string, 256>> characters_of(const std::string& code_page) {
  iconv_t converter = iconv_open("UTF-8", code_page.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    return std::nullopt;
  }
  const std::unique_ptr<void, int (*)(iconv_t)> owner(converter, iconv_close);
  std::array<std::string, 256> characters;
  for (std::size_t code = 0; code < characters.size(); ++code) {
    char byte = static_cast<char>(code);
    std::array<char, 16> text{};
    char* from = &byte;
    char* to = text.data();
    std::size_t left = 1;
    std::size_t room = text.size();
    if (iconv(converter, &from, &left, &to, &room) == SIZE_MAX && errno == EINVAL) {
      return std::nullopt;
    }
    // Some converters hold a letter back, in case an accent follows it.
    iconv(converter, nullptr, nullptr, &to, &room);
    characters[code].assign(text.data(), to);
  }
  return characters;
}

}  // namespace polysetl::platform
