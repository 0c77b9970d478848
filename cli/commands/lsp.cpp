#include <memory>

#include "cli/commands/subcommands.hpp"
#include "services/lsp/server.hpp"

namespace polysetl::cli {

Action define_lsp(CLI::App& command) {
  auto options = std::make_shared<driver::RunOptions>();
  add_source_options(command, *options);
  command.add_flag("--stdio")->description("Changes nothing, but many editors pass it");
  command.footer("An editor starts this command, and talks to it on standard input and output.");
  return [options](const std::vector<std::string>& /*arguments*/) { return lsp::serve(*options); };
}

}  // namespace polysetl::cli
