#include "support/running.hpp"

#include "compat/source_files.hpp"

namespace polysetl::testing {
namespace {

std::string first_error(const std::vector<Diagnostic>& diagnostics) {
  std::string message;
  for (const Diagnostic& diagnostic : diagnostics) {
    // Rendering each is part of what is tested.
    if (!render(diagnostic).empty() && diagnostic.severity == Severity::Error && message.empty()) {
      message = diagnostic.message;
    }
  }
  return message;
}

}  // namespace

Result run(std::string_view code, cli::RunOptions options, std::string_view input) {
  Input text(input);
  StringOutput output;
  cli::Execution execution(std::move(options), text, output);
  const std::vector<Diagnostic> found = execution.load({Source("test", std::string(code))});
  const std::string error = first_error(execution.can_run() ? execution.run().errors : found);
  return {output.text(), error};
}

Result compile(std::string_view bytes, std::string dialect) {
  cli::RunOptions options = options_for(std::move(dialect));
  options.settings.purpose = Purpose::Dump;
  // So that a `use` finds no files.
  options.settings.find_stored_unit = [](std::string_view /*name*/) {
    return std::vector<Source>();
  };
  Input no_input;
  StringOutput no_output;
  cli::Execution execution(std::move(options), no_input, no_output);
  try {
    const std::string error = first_error(execution.load({compat::decode_source("test", bytes)}));
    return {execution.can_run() ? execution.program().dump(Stage::Bytecode) : "", error};
  } catch (const SourceError& error) {
    return {"", error.what()};
  }
}

}  // namespace polysetl::testing
