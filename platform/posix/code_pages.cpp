#include <iconv.h>

#include <cerrno>
#include <cstdint>

#include "platform/libraries.hpp"

namespace polysetl::platform {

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
