#include <fmt/core.h>

#include <memory>

#include "cli/archive/libraries.hpp"
#include "cli/commands/subcommands.hpp"
#include "core/source/text.hpp"
#include "dialects/setl2/setl2.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

using Part = compat::StoredUnit::Part;

ExitStatus execute_stored(driver::RunOptions options, Libraries& libraries,
                          const std::string& name) {
  std::vector<Source> program = libraries.find(lower_case(name), {Part::Program});
  if (program.empty()) {
    throw SourceError(
        fmt::format("Program {} not found in library {}", upper_case(name), libraries.main()));
  }
  options.settings.find_stored_unit = [&](std::string_view unit) {
    return libraries.find(unit, {Part::Specification, Part::Body});
  };
  options.settings.find_stored_file = [&](std::string_view unit) {
    return libraries.find_file(unit);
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

Action define_stlx(CLI::App& command) {
  struct Request {
    driver::RunOptions options{.dialect = "setl2",
                               .order = driver::Order{driver::Order::Kind::OriginalSetl2}};
    Libraries libraries;
  };
  auto request = std::make_shared<Request>();
  Settings& settings = request->options.settings;
  settings.options = {{"messages", "original"}, {"assertions", "ignore"}};
  // All that follows the program's name is for the program.
  command.prefix_command();
  request->libraries.add_options(command);
  add_choice(command, "-a", settings.options["assertions"],
             "With f a false assertion is an error, and with l each is logged; by default none is "
             "tested",
             {{"f", "fail"}, {"l", "log"}, {"fl", "log"}, {"lf", "log"}});
  add_dialect_option(command, "callout", settings, "A C library for callout")->type_name("LIB.so");
  add_encoding_option(command, settings);
  add_running_options(command, request->options);
  const std::string group = "Accepted for old scripts, with no effect";
  command.add_flag("-m")->description("Marked up the source in the original")->group(group);
  command.add_option("-s,-d", "Tuned and debugged the original")->group(group);
  command.footer("The name of the program follows the options, and its arguments follow that.");

  return [request, &command](const std::vector<std::string>& /*arguments*/) {
    const std::vector<std::string> words = command.remaining();
    if (words.empty() || words[0].starts_with('-')) {
      throw SourceError(words.empty() ? "Missing program name" : "there is no option " + words[0]);
    }
    request->options.settings.arguments.assign(words.begin() + 1, words.end());
    return execute_stored(request->options, request->libraries, words[0]);
  };
}

}  // namespace polysetl::cli
