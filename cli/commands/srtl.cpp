#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "services/help/storage_lesson.hpp"

namespace polysetl::cli {

ExitStatus srtl_command(Command& command) {
  driver::RunOptions options{.dialect = "setlb", .settings = {.purpose = Purpose::Export}};
  bool collects = false;
  // CLI11 would split a word such as `[+: 1<=I<=3] <I>` if it took these itself.
  command.allow_extras();
  command.add_flag("--collect", collects,
                   "Drop all but the last value, and show the heap before and after collection");
  add_notation_option(command, options.settings);
  command.footer("Each other word is a SETLB expression.");
  const Command::Words later = command.read();
  Command::Words expressions = command.remaining();
  expressions.insert(expressions.end(), later.begin(), later.end());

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
  driver::Execution execution(std::move(options));
  show(execution.load({compat::decode_source("expression", deck)}));
  const driver::Outcome outcome = execution.run(abandon);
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

}  // namespace polysetl::cli
