#include "driver/printable.hpp"

#include "core/source/encodings.hpp"
#include "core/source/utf8.hpp"

namespace polysetl::driver {

std::string printable(std::string_view bytes, bool keeps_lines) {
  constexpr char32_t kControlPictures = 0x2400;
  constexpr char32_t kReplacement = 0xFFFD;
  const std::string text = decode_narrow(bytes).text;
  std::string shown;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(utf8::decode(rest).length)) {
    char32_t code = utf8::decode(rest).code;
    const bool changes_direction =
        (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    if (code < ' ' && code != '\t' && !(code == '\n' && keeps_lines)) {
      code += kControlPictures;
    } else if ((code >= 0x7F && code < 0xA0) || changes_direction) {
      code = kReplacement;
    }
    utf8::append(shown, code);
  }
  return shown;
}

}  // namespace polysetl::driver
