#include <algorithm>
#include <filesystem>
#include <memory>

#include "cli/commands/program_arguments.hpp"
#include "cli/commands/subcommands.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

struct RunRequest {
  driver::RunOptions options;
  std::vector<std::string> files;
  std::vector<std::string> code;
};

/// A word that names no file was most likely meant as code, or as an argument for the program.
std::vector<Source> read_program(const RunRequest& request) {
  std::vector<Source> sources;
  for (const std::string& file : request.files) {
    try {
      sources.push_back(compat::read_source(file, request.options.settings.host.encoding()));
    } catch (const SourceError& error) {
      Diagnostic diagnostic = error.diagnostic();
      std::error_code ignored;
      if (!sources.empty() || !request.code.empty()) {
        diagnostic.notes.push_back({std::string(kArgumentsNote)});
      } else if (file.find_first_of(";(") != std::string::npos &&
                 !std::filesystem::exists(file, ignored)) {
        diagnostic.notes.push_back({"to run it as code, put -e before it"});
      }
      throw SourceError({}, diagnostic.message, diagnostic.notes);
    }
  }
  if (!request.code.empty()) {
    sources.push_back(compat::decode_source("-e", join(request.code, "\n")));
  }
  return sources;
}

/// Whether a file that was loaded as a further source may have been meant as data.
bool may_name_data(const RunRequest& request) {
  const std::size_t first_later = request.code.empty() ? 1 : 0;
  return std::ranges::any_of(
      std::span(request.files).subspan(first_later),
      [](const std::string& file) { return driver::dialect_by_extension(file) == nullptr; });
}

ExitStatus run_program(RunRequest request) {
  if (request.files.empty() && request.code.empty()) {
    throw SourceError("there is nothing to run; name a file, or give code with -e");
  }
  driver::RunOptions& options = request.options;
  if (!request.code.empty() && options.dialect.empty()) {
    options.dialect = driver::default_dialect().name();
  }
  std::vector<Source> sources = read_program(request);
  std::vector<std::string> names = request.files;
  names.resize(sources.size(), "-e");
  sandbox::enter_sandbox(options, names);

  StandardStreams streams(options.settings.host.encoding());
  driver::Execution execution(std::move(options), streams.input, streams.output);
  std::vector<Diagnostic> found = execution.load(std::move(sources));
  if (execution.loading().status == kBadInput && may_name_data(request)) {
    found.back().notes.push_back({std::string(kArgumentsNote)});
  }
  show(found);
  const driver::Outcome outcome =
      execution.can_run() ? execution.run(abandon) : execution.loading();
  show(outcome.errors);
  return leave(outcome.status);
}

}  // namespace

Action define_run(CLI::App& command) {
  auto request = std::make_shared<RunRequest>();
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
  command.add_flag("--script")->description("Give the program every word after its file");
  command.footer(
      "Words after -- are for the program to read. A script that starts with #! needs no --.");

  return [request](std::vector<std::string> arguments) {
    request->options.settings.arguments = std::move(arguments);
    return run_program(std::move(*request));
  };
}

}  // namespace polysetl::cli
