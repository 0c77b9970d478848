#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "compat/source_files.hpp"
#include "services/help/storage_lesson.hpp"

namespace polysetl::cli {
namespace {

ExitStatus show_storage(driver::RunOptions options, const std::vector<std::string>& expressions,
                        bool collects) {
  if (expressions.empty()) {
    throw SourceError("name a SETLB value to store, as in: polysetl srtl '<1, 2>'");
  }
  std::string deck;
  for (std::size_t index = 0; index < expressions.size(); ++index) {
    if (expressions[index].starts_with("--")) {
      throw SourceError("there is no option " + expressions[index]);
    }
    deck += fmt::format("VALUE{} = {};\n", index + 1, expressions[index]);
  }
  options.dialect = "setlb";
  options.settings.purpose = Purpose::Export;
  driver::Execution execution(std::move(options));
  show(execution.load({compat::decode_source("expression", deck)}));
  const driver::Outcome outcome =
      execution.can_run() ? execution.run(abandon) : execution.loading();
  show(outcome.errors);
  if (outcome.status != kSuccess) {
    return outcome.status;
  }
  std::vector<help::NamedValue> values;
  for (const std::string& expression : expressions) {
    const std::string variable = fmt::format("value{}", values.size() + 1);
    values.push_back({expression, execution.program().exported_value(variable)});
  }
  write_output(help::storage_as_text(
      help::storage_of(execution.interpreter(), execution.program(), values, collects)));
  return kSuccess;
}

}  // namespace

Action define_srtl(CLI::App& command) {
  struct Request {
    driver::RunOptions options;
    bool collects = false;
  };
  auto request = std::make_shared<Request>();
  // CLI11 would split a word such as `[+: 1<=I<=3] <I>` if it took these itself.
  command.allow_extras();
  command.add_flag("--collect", request->collects,
                   "Drop all but the last value, and show the heap before and after collection");
  add_notation_option(command, request->options.settings);
  command.footer("Each other word is a SETLB expression.");
  return [request, &command](const std::vector<std::string>& arguments) {
    std::vector<std::string> expressions = command.remaining();
    expressions.insert(expressions.end(), arguments.begin(), arguments.end());
    return show_storage(request->options, expressions, request->collects);
  };
}

}  // namespace polysetl::cli
