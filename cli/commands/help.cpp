#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/help/help.hpp"
#include "services/help/reference.hpp"

namespace polysetl::cli {
namespace {

constexpr std::string_view kHelpOverview =
    R"(polysetl help NAME           explains a built-in or keyword, in every dialect
polysetl help DIALECT NAME   explains it in one dialect
polysetl help DIALECT        lists the names in a dialect
polysetl help COMMAND        lists the options of a command

The dialects: {}

The commands:
)";

std::string help_overview() {
  std::string text = fmt::format(kHelpOverview, join(driver::dialect_names(), ", "));
  for (const CommandEntry& entry : subcommands()) {
    text += fmt::format("  {:10} {}\n", entry.name, entry.description);
  }
  return text;
}

}  // namespace

ExitStatus help_command(Command& command) {
  Command::Words words;
  std::string dialect_name;
  bool wants_page = false;
  command.add_operand("NAME", words, "A built-in, keyword, package, dialect or command");
  command.add_option("-d,--dialect", dialect_name, "Look only in this dialect")
      ->transform(one_of(driver::dialect_names()));
  command.add_flag("--markdown", wants_page,
                   "Write the dialect's whole reference as one Markdown page");
  // A sign such as `->` looks like an option, so a name may also come after `--`.
  std::ranges::copy(command.read(), std::back_inserter(words));

  const Dialect* dialect = driver::dialect_named(dialect_name);
  const std::string name(trim(join(words, " ")));
  const auto entry = std::ranges::find(subcommands(), name, &CommandEntry::name);
  if (wants_page) {
    if (dialect == nullptr || !name.empty()) {
      throw SourceError("--markdown writes a dialect's whole page, so it takes -d and no name");
    }
    write_output(help::as_page(help::Reference::of(*dialect)));
  } else if (dialect == nullptr && name.empty()) {
    write_output(help_overview());
  } else if (dialect == nullptr && entry != subcommands().end()) {
    return perform_subcommand(*entry, {"--help"});
  } else {
    write_output(help::help_on(name, dialect, output_width()));
  }
  return kSuccess;
}

}  // namespace polysetl::cli
