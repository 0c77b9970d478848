#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"

namespace polysetl::cli {
namespace {

ExitStatus dump_tokens(const driver::RunOptions& options, const Source& source) {
  Diagnostics diagnostics;
  std::string listing;
  for (const Lexeme& lexeme : driver::dialect_of(source, options.dialect)
                                  .scan_expanded(source, options.settings, diagnostics)) {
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
  Input no_input;
  StringOutput no_output;
  driver::Execution execution(std::move(options), no_input, no_output);
  show(execution.load(std::move(sources)));
  if (!execution.can_run()) {
    return kBadInput;
  }
  write_output(execution.program().dump(stage));
  return kSuccess;
}

}  // namespace

Action define_dump(CLI::App& command) {
  struct Request {
    driver::RunOptions options;
    std::string file;
    std::string stage;
  };
  auto request = std::make_shared<Request>();
  command.add_option("FILE", request->file, "The program")->type_name("")->required();
  command.add_option("--stage", request->stage, "What to show")
      ->required()
      ->transform(one_of({"tokens", "tree", "ir", "bytecode"}));
  add_source_options(command, request->options);
  command.add_flag("!--plain", request->options.settings.optimise, "Compile without optimising");
  return [request](const std::vector<std::string>& /*arguments*/) {
    std::vector<Source> sources =
        driver::read_sources({request->file}, request->options.settings.host.encoding());
    if (request->stage == "tokens") {
      return dump_tokens(request->options, sources[0]);
    }
    const Stage stage = request->stage == "tree" ? Stage::Tree
                        : request->stage == "ir" ? Stage::Ir
                                                 : Stage::Bytecode;
    return dump_program(request->options, std::move(sources), stage);
  };
}

}  // namespace polysetl::cli
