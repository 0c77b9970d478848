// Runs the EXALT program that is its argument, with a released copy of that front end.

#include <iostream>

#include "dialects/exalt/exalt.hpp"

int main(int /*count*/, char** arguments) {
  polysetl::Input input;
  polysetl::StringOutput output;
  polysetl::Interpreter interpreter(input, output);
  const polysetl::Source* source = &interpreter.sources().add({"test", arguments[1]});

  polysetl::Diagnostics diagnostics;
  polysetl::Program& program = polysetl::exalt::dialect().open(interpreter, {});
  program.load({&source, 1}, diagnostics);
  if (diagnostics.has_errors()) {
    std::cout << render(diagnostics.take().front());
    return 2;
  }
  program.run();
  std::cout << output.text();
  return 0;
}
