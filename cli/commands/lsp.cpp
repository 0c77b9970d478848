#include "cli/commands/command.hpp"
#include "platform/files.hpp"
#include "services/lsp/channel.hpp"
#include "services/lsp/server.hpp"

namespace polysetl::cli {
namespace {

bool wait_for_editor(std::chrono::milliseconds patience) {
  return wait_until_ready(platform::kStandardInput, platform::Direction::Reading, patience);
}

}  // namespace

/// Serves one editor on standard input and output, until that says to exit or goes away.
ExitStatus lsp_command(Command& command) {
  driver::RunOptions options;
  add_source_options(command, options);
  command.add_flag("--stdio")->description("Changes nothing, but many editors pass it");
  command.footer("An editor starts this command, and talks to it on standard input and output.");
  command.read();

  const std::unique_ptr<lsp::Server> server = lsp::Server::make(options);
  lsp::FrameReader reader;
  for (bool is_connected = true; is_connected && !server->has_exited();) {
    lsp::Server::Messages answers;
    if (const std::optional<std::string> message = reader.next()) {
      answers = server->receive(*message);
    } else if (server->has_work() && !wait_for_editor({})) {
      answers = server->catch_up();
    } else if (wait_for_editor(platform::kForEver)) {
      std::string bytes;
      is_connected = platform::append_some(platform::kStandardInput, bytes);
      reader.accept(bytes);
    }
    for (const std::string& answer : answers) {
      is_connected &= platform::write_all(platform::kStandardOutput, lsp::framed(answer));
    }
  }
  return server->has_shut_down() ? kSuccess : kFailure;
}

}  // namespace polysetl::cli
