#include <fmt/core.h>
#include <unistd.h>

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
  FileOutput output(STDOUT_FILENO, "standard output");
  Input input(STDIN_FILENO, "standard input", Input::Content::Text);
  input.tie(output, ":");
  input.choose_encoding(options.settings.host.encoding());
  driver::Execution execution(std::move(options), input, output);
  const std::vector<Diagnostic> found = execution.load(std::move(program));
  if (!execution.can_run()) {
    show(found);
    return kBadInput;
  }
  const driver::Outcome outcome = execution.run();
  for (const Diagnostic& error : outcome.errors) {
    error.span.source != nullptr ? fmt::print(stderr, "{}", setl2::render_as_abend(error))
                                 : show(error);
  }
  return driver::leave(outcome.status);
}

}  // namespace

Action define_stlx(CLI::App& command) {
  struct Request {
    driver::RunOptions options{.dialect = "setl2", .settings = {}, .order = "setl2"};
    Libraries libraries;
    std::string assertions;
  };
  auto request = std::make_shared<Request>();
  // All that follows the program's name is for the program.
  command.prefix_command();
  request->libraries.add_options(command);
  command
      .add_option("-a", request->assertions,
                  "With f a false assertion is an error, and with l each is logged; by default "
                  "none is tested")
      ->transform(one_of({"f", "l", "fl", "lf"}).description(""))
      ->type_name("f|l");
  add_dialect_option(command, "callout", request->options.settings, "A C library for callout")
      ->type_name("LIB.so");
  add_encoding_option(command, request->options.settings);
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
    Settings& settings = request->options.settings;
    settings.arguments.assign(words.begin() + 1, words.end());
    settings.options["messages"] = "original";
    settings.options["assertions"] = request->assertions.empty()  ? "ignore"
                                     : request->assertions == "f" ? "fail"
                                                                  : "log";
    return execute_stored(request->options, request->libraries, words[0]);
  };
}

}  // namespace polysetl::cli
