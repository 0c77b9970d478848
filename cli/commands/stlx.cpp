#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "dialects/setl2/setl2.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

using Part = compat::StoredUnit::Part;

ExitStatus execute_stored(driver::RunOptions options, const driver::LibraryPath& path,
                          const std::string& name) {
  driver::Libraries libraries(path);
  std::vector<Source> program = libraries.find_sources(lower_case(name), {Part::Program});
  if (program.empty()) {
    throw SourceError(
        fmt::format("Program {} not found in library {}", upper_case(name), path.main));
  }
  options.settings.find_stored_unit = [&](std::string_view unit) {
    return libraries.find_sources(unit, {Part::Specification, Part::Body});
  };
  options.settings.find_stored_file = [&](std::string_view unit) {
    const compat::StoredUnits files = libraries.find(unit, {Part::File});
    return files.empty() ? std::nullopt : std::optional(files[0].text);
  };
  if (options.sandbox) {
    sandbox::enter_sandbox(options, libraries.read_all());
  }
  StandardStreams streams(options.settings.host.encoding(), ":");
  driver::Execution execution(std::move(options), streams.input, streams.output);
  const std::vector<Diagnostic> found = execution.load(std::move(program));
  if (!execution.can_run()) {
    show(found);
    return execution.loading().status;
  }
  const driver::Outcome outcome = execution.run(abandon);
  for (const Diagnostic& error : outcome.errors) {
    error.span.source != nullptr ? write_error(setl2::render_as_abend(error)) : show(error);
  }
  return leave(outcome.status);
}

}  // namespace

ExitStatus stlx_command(Command& command) {
  driver::RunOptions options{.dialect = "setl2",
                             .order = driver::Order{driver::Order::Kind::OriginalSetl2}};
  driver::LibraryPath libraries;
  Settings& settings = options.settings;
  settings.options = {{"messages", "original"}, {"assertions", "ignore"}};
  // All that follows the program's name is for the program.
  command.prefix_command();
  add_library_options(command, libraries);
  add_choice(command, "-a", settings.options["assertions"],
             "With f a false assertion is an error, and with l each is logged; by default none is "
             "tested",
             {{"f", "fail"}, {"l", "log"}, {"fl", "log"}, {"lf", "log"}});
  add_dialect_option(command, "callout", settings, "A C library for callout")->type_name("LIB.so");
  add_encoding_option(command, settings);
  add_running_options(command, options);
  const std::string group = "Accepted for old scripts, with no effect";
  command.add_flag("-m")->description("Marked up the source in the original")->group(group);
  command.add_option("-s,-d", "Tuned and debugged the original")->group(group);
  command.footer("The name of the program follows the options, and its arguments follow that.");
  command.read_up_to(command.words().end());

  const Command::Words words = command.remaining();
  if (words.empty() || words[0].starts_with('-')) {
    throw SourceError(words.empty() ? "Missing program name" : "there is no option " + words[0]);
  }
  settings.arguments.assign(words.begin() + 1, words.end());
  return execute_stored(std::move(options), libraries, words[0]);
}

}  // namespace polysetl::cli
