#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>

#include "core/source/utf8.hpp"
#include "core/value/fault.hpp"
#include "core/vm/streams.hpp"

namespace polysetl::cli {

std::size_t output_width() {
  constexpr std::size_t kUsualWidth = 120;
  winsize size = {};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                         : kUsualWidth;
}

bool uses_colour(int descriptor) {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && refusal == nullptr &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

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

void show(const Diagnostic& diagnostic) {
  const std::string text = render(diagnostic, uses_colour(STDERR_FILENO));
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void show(std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    show(diagnostic);
  }
}

void write_output(std::string_view text) {
  FileOutput output(STDOUT_FILENO, "standard output");
  output.write(text);
  output.flush();
}

void write_file(const std::string& name, std::string_view text) {
  if (!(std::ofstream(name) << text << std::flush)) {
    throw Fault(fmt::format("cannot write {}: {}", name, std::strerror(errno)));
  }
}

}  // namespace polysetl::cli
