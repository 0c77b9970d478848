// Runs the program on standard input, in whichever dialect its text shows, for at most 5 seconds.

#include <iostream>
#include <iterator>

#include "driver/driver.hpp"

int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  polysetl::Input input;
  polysetl::StringOutput output;
  const polysetl::driver::Report report =
      polysetl::driver::run({polysetl::Source("program", text)}, {.timeout = 5}, input, output);
  std::cout << output.text();
  for (const polysetl::Diagnostic& diagnostic : report.diagnostics) {
    std::cerr << render(diagnostic);
  }
  return report.status;
}
