#include <unistd.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {

ExitStatus run_on_standard_streams(driver::RunOptions options, std::vector<Source> sources) {
  FileOutput output(STDOUT_FILENO, "standard output");
  Input input(STDIN_FILENO, "standard input", Input::Content::Text);
  input.tie(output);
  input.choose_encoding(options.settings.host.encoding());
  driver::Execution execution(std::move(options), input, output);
  show(execution.load(std::move(sources)));
  if (!execution.can_run()) {
    return kBadInput;
  }
  const driver::Outcome outcome = execution.run();
  show(outcome.errors);
  return driver::leave(outcome.status);
}

Action define_run(CLI::App& command) {
  struct Request {
    driver::RunOptions options;
    std::vector<std::string> files;
    std::vector<std::string> code;
  };
  auto request = std::make_shared<Request>();
  command
      .add_option("FILE", request->files, "The program's files, in any order; - is standard input")
      ->type_name("");
  command.add_option("-e", request->code, "Run this code; it is SETL2 unless -d says otherwise")
      ->type_name("CODE")
      ->allow_extra_args(false);
  add_source_options(command, request->options);
  add_dialect_option(command, "program", request->options.settings,
                     "Which program to run, if the files hold several")
      ->type_name("NAME");
  add_dialect_option(command, "callout", request->options.settings,
                     "A C library for SETL2's callout")
      ->type_name("LIB.so");
  add_running_options(command, request->options);
  add_trace_option(command, request->options);
  command.add_flag("!--plain", request->options.settings.optimise, "Compile without optimising");
  command.footer("Words after -- are for the program to read.");

  return [request](std::vector<std::string> arguments) {
    if (request->files.empty() && request->code.empty()) {
      throw SourceError("there is nothing to run; name a file, or give code with -e");
    }
    driver::RunOptions& options = request->options;
    options.settings.arguments = std::move(arguments);
    std::vector<Source> sources =
        driver::read_sources(request->files, options.settings.host.encoding());
    if (!request->code.empty()) {
      options.dialect =
          options.dialect.empty() ? driver::default_dialect().name() : options.dialect;
      sources.push_back(compat::decode_source("-e", join(request->code, "\n")));
    }
    std::vector<std::string> names = request->files;
    names.resize(sources.size(), "-e");
    sandbox::enter_sandbox(options, names);
    return run_on_standard_streams(std::move(options), std::move(sources));
  };
}

}  // namespace polysetl::cli
