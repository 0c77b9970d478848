// Runs a SETL2 program inside a C++ one, with strings for its input and output.

#include <iostream>

#include "dialects/setl2/setl2.hpp"

int main() {
  polysetl::Input input("30");
  polysetl::StringOutput output;
  polysetl::Interpreter interpreter(input, output);
  const polysetl::Source* source =
      &interpreter.sources().add({"divisors", "read(n); print({d in [1 .. n] | n mod d = 0});"});

  polysetl::Diagnostics diagnostics;
  polysetl::Program& program = polysetl::setl2::dialect().open(interpreter, {});
  program.load({&source, 1}, diagnostics);
  if (diagnostics.has_errors()) {
    std::cerr << render(diagnostics.take().front());
    return 2;
  }
  try {
    program.run();
  } catch (const polysetl::Error& error) {
    std::cerr << render(error.diagnostic());
    return 1;
  }
  std::cout << output.text();
  return 0;
}
