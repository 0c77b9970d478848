#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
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

ExitStatus dump_program(driver::RunOptions options, std::vector<Source> sources, Stage stage) {
  options.settings.purpose = Purpose::Dump;
  driver::Execution execution(std::move(options));
  show(execution.load(std::move(sources)));
  if (execution.can_run()) {
    write_output(execution.program().dump(stage));
  }
  return execution.loading().status;
}

}  // namespace

Action define_dump(CLI::App& command) {
  struct Request {
    driver::RunOptions options;
    std::string file;
    /// The tokens come before every `Stage`, and are shown if there is none.
    std::optional<Stage> stage;
  };
  auto request = std::make_shared<Request>();
  command.add_option("FILE", request->file, "The program")->type_name("")->required();
  add_choice(command, "--stage", request->stage, "What to show",
             {{"tokens", std::nullopt},
              {"tree", Stage::Tree},
              {"ir", Stage::Ir},
              {"bytecode", Stage::Bytecode}})
      ->required();
  add_source_options(command, request->options);
  command.add_flag("!--plain", request->options.settings.optimise, "Compile without optimising");
  return [request](const std::vector<std::string>& /*arguments*/) {
    std::vector<Source> sources =
        driver::read_sources({request->file}, request->options.settings.host.encoding());
    return request->stage ? dump_program(request->options, std::move(sources), *request->stage)
                          : dump_tokens(request->options, sources[0]);
  };
}

}  // namespace polysetl::cli
