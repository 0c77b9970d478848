#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/repl/prompt.hpp"

namespace polysetl::cli {

Action define_repl(CLI::App& command) {
  auto options = std::make_shared<driver::RunOptions>();
  add_source_options(command, *options);
  add_order_option(command, *options);
  add_trace_option(command, *options);
  return [options](std::vector<std::string> arguments) {
    options->settings.arguments = std::move(arguments);
    Prompt(*options).run();
    return kSuccess;
  };
}

}  // namespace polysetl::cli
