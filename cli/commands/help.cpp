#include <fmt/core.h>

#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/commands/option_values.hpp"
#include "cli/commands/subcommands.hpp"
#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/help/help.hpp"
#include "services/help/page.hpp"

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

struct HelpRequest {
  std::string dialect;
  std::vector<std::string> words;
  bool wants_page = false;
};

std::vector<const CLI::App*> commands_of(const CLI::App& program) {
  return program.get_subcommands([](const CLI::App* /*command*/) { return true; });
}

std::string help_overview(const CLI::App& program) {
  std::string text = fmt::format(kHelpOverview, join(driver::dialect_names(), ", "));
  for (const CLI::App* command : commands_of(program)) {
    text += fmt::format("  {:9}{}\n", command->get_name(), command->get_description());
  }
  return text;
}

ExitStatus give_help(const HelpRequest& request, const CLI::App& program) {
  const Dialect* dialect = driver::dialect_named(request.dialect);
  const std::string name(trim(join(request.words, " ")));
  if (request.wants_page) {
    if (dialect == nullptr || !name.empty()) {
      throw SourceError("--markdown writes a dialect's whole page, so it takes -d and no name");
    }
    write_output(help::as_page(help::Reference::of(*dialect)));
  } else if (dialect == nullptr && name.empty()) {
    write_output(help_overview(program));
  } else if (dialect == nullptr &&
             std::ranges::count(commands_of(program), name, &CLI::App::get_name) > 0) {
    return static_cast<ExitStatus>(run_command_line({program.get_name(), name, "--help"}));
  } else {
    write_output(help::help_on(name, dialect, output_width()));
  }
  return kSuccess;
}

}  // namespace

Action define_help(CLI::App& command) {
  auto request = std::make_shared<HelpRequest>();
  command.add_option("NAME", request->words, "A built-in, keyword, package, dialect or command")
      ->type_name("");
  command.add_option("-d,--dialect", request->dialect, "Look only in this dialect")
      ->transform(one_of(driver::dialect_names()));
  command.add_flag("--markdown", request->wants_page,
                   "Write the dialect's whole reference as one Markdown page");
  // A sign such as `->` looks like an option, so a name may also come after `--`.
  return [request, &command](const std::vector<std::string>& arguments) {
    request->words.insert(request->words.end(), arguments.begin(), arguments.end());
    return give_help(*request, *command.get_parent());
  };
}

}  // namespace polysetl::cli
