#include <algorithm>
#include <filesystem>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

constexpr const char* kArgumentsNote = "to give words to the program, put -- before them";

using Words = Command::Words;

SourceError with_note(const SourceError& error, std::string note) {
  std::vector<Note> notes = error.diagnostic().notes;
  notes.push_back({std::move(note)});
  return {{}, error.what(), std::move(notes)};
}

/// A word that names no file was most likely meant as code, or as an argument for the program.
std::vector<Source> read_program(const Words& files, const Words& code,
                                 const TextEncoding& encoding) {
  std::vector<Source> sources;
  for (const std::string& file : files) {
    try {
      sources.push_back(compat::read_source(file, encoding));
    } catch (const SourceError& error) {
      std::error_code ignored;
      if (!sources.empty() || !code.empty()) {
        throw with_note(error, kArgumentsNote);
      }
      if (file.find_first_of(";(") != std::string::npos &&
          !std::filesystem::exists(file, ignored)) {
        throw with_note(error, "to run it as code, put -e before it");
      }
      throw;
    }
  }
  if (!code.empty()) {
    sources.push_back(compat::decode_source("-e", join(code, "\n")));
  }
  return sources;
}

/// Whether a file that was loaded as a further source may have been meant as data.
bool may_name_data(const Words& files, const Words& code) {
  return std::ranges::any_of(
      std::span(files).subspan(code.empty() ? 1 : 0),
      [](const std::string& file) { return driver::dialect_by_extension(file) == nullptr; });
}

ExitStatus run_program(driver::RunOptions options, const Words& files, const Words& code) {
  if (files.empty() && code.empty()) {
    throw SourceError("there is nothing to run; name a file, or give code with -e");
  }
  if (!code.empty() && options.dialect.empty()) {
    options.dialect = driver::default_dialect().name();
  }
  std::vector<Source> sources = read_program(files, code, options.settings.host.encoding());
  Words names = files;
  names.resize(sources.size(), "-e");
  sandbox::enter_sandbox(options, names);

  StandardStreams streams(options.settings.host.encoding());
  driver::Execution execution(std::move(options), streams.input, streams.output);
  std::vector<Diagnostic> found = execution.load(std::move(sources));
  if (execution.loading().status == kBadInput && may_name_data(files, code)) {
    found.back().notes.push_back({kArgumentsNote});
  }
  show(found);
  const driver::Outcome outcome = execution.run(abandon);
  show(outcome.errors);
  return leave(outcome.status);
}

}  // namespace

ExitStatus run_command(Command& command) {
  driver::RunOptions options;
  Words files;
  Words code;
  command.add_operand("FILE", files, "The program's files, in any order; - is standard input");
  command.add_option("-e", code, "Run this code; it is SETL2 unless -d says otherwise")
      ->type_name("CODE")
      ->allow_extra_args(false);
  add_source_options(command, options);
  add_dialect_option(command, "program", options.settings,
                     "Which program to run, if the files hold several")
      ->type_name("NAME");
  add_dialect_option(command, "callout", options.settings, "A C library for SETL2's callout")
      ->type_name("LIB.so");
  add_running_options(command, options);
  add_trace_option(command, options);
  command.add_flag("!--plain", options.settings.optimise, "Compile without optimising");
  command.add_flag("--script")->description("Give the program every word after its file");
  command.footer(
      "Words after -- are for the program to read. A script that starts with #! needs no --.");
  try {
    options.settings.arguments = read_program_arguments(command);
  } catch (const SourceError& error) {
    if (command.count("FILE") + command.count("-e") > 0 && !command.remaining().empty()) {
      throw with_note(error, kArgumentsNote);
    }
    throw;
  }
  return run_program(std::move(options), files, code);
}

}  // namespace polysetl::cli
