#include "driver/terminal.hpp"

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

namespace polysetl::driver {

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

}  // namespace polysetl::driver
