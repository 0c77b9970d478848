#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "driver/dialect_choice.hpp"

namespace polysetl::cli {
namespace {

ExitStatus dump_tokens(const driver::RunOptions& options, const Source& source) {
  Diagnostics diagnostics;
  std::string listing;
  const driver::Choice choice = driver::choose_dialect(source, options.dialect);
  show(choice.warnings);
  for (const Lexeme& lexeme :
       choice.dialect->scan_expanded(source, options.settings, diagnostics)) {
    const Position position = source.position(lexeme.span.begin);
    const std::string_view text = lexeme.spelling.empty() ? lexeme.span.text() : lexeme.spelling;
    listing += fmt::format("{:<8} {:<8} {}\n", fmt::format("{}:{}", position.line, position.column),
                           name_of(lexeme.kind), text.substr(0, text.find('\n')));
  }
  write_output(listing);
  const ExitStatus status = diagnostics.has_errors() ? kBadInput : kSuccess;
  show(diagnostics.take());
  return status;
}

}  // namespace

ExitStatus dump_command(Command& command) {
  driver::RunOptions options{.settings = {.purpose = Purpose::Dump}};
  std::string file;
  // The tokens come before every `Stage`, and are shown if there is none.
  std::optional<Stage> stage;
  command.add_operand("FILE", file, "The program")->required();
  add_choice(command, "--stage", stage, "What to show",
             {{"tokens", std::nullopt},
              {"tree", Stage::Tree},
              {"ir", Stage::Ir},
              {"bytecode", Stage::Bytecode}})
      ->required();
  add_source_options(command, options);
  command.add_flag("!--plain", options.settings.optimise, "Compile without optimising");
  command.read();

  const Source source = compat::read_source(file, options.settings.host.encoding());
  if (!stage) {
    return dump_tokens(options, source);
  }
  driver::Execution execution(std::move(options));
  show(execution.load({source}));
  if (execution.can_run()) {
    write_output(execution.program().dump(*stage));
  }
  return execution.loading().status;
}

}  // namespace polysetl::cli
