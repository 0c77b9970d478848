#include <algorithm>
#include <cstdlib>
#include <memory>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "platform/line_editor.hpp"
#include "services/prompt/prompt.hpp"

namespace polysetl::cli {
namespace {

using platform::LineEditor;

/// Tab extends the word as far as all its completions agree, and then lists them.
LineEditor::Completion complete_line(prompt::Prompt& prompt, std::string_view before) {
  if (trim(before.substr(before.rfind('\n') + 1)).empty()) {
    return {.insertion = "\t"};
  }
  const prompt::Completions found = prompt.complete(before);
  const std::string_view typed = before.substr(found.start);
  if (std::string shared = found.shared_start();
      shared.size() > typed.size() || found.words.size() == 1) {
    const std::size_t characters = std::ranges::count_if(typed, std::not_fn(utf8::is_continuation));
    return {.replaced = characters, .insertion = std::move(shared)};
  }
  return {.choices = help::filled(join(found.words, " "), "  ", output_width())};
}

/// Reads one line from the terminal, and keeps each finished or dropped entry in its history.
prompt::Reply take_typed_line(prompt::Prompt& prompt, LineEditor& editor) {
  const std::string_view name = prompt.dialect().name();
  const std::string label =
      prompt.is_continuing() ? std::string(name.size(), '.') : std::string(name);
  std::string line;
  const LineEditor::Result result = editor.read(label + "> ", line);
  prompt::Reply reply;
  if (result == LineEditor::Result::Line) {
    reply = prompt.enter(line, output_width());
  } else {
    write_output("\n");
    reply = result == LineEditor::Result::End ? prompt.finish() : prompt::Reply{prompt.drop()};
  }
  if (!trim(reply.entry).empty()) {
    editor.remember(std::string(trim(reply.entry)));
  }
  return reply;
}

}  // namespace

ExitStatus repl_command(Command& command) {
  driver::RunOptions options;
  add_source_options(command, options);
  add_order_option(command, options);
  add_trace_option(command, options);
  add_native_option(command, options);
  options.settings.arguments = command.read();

  StandardStreams streams({});
  prompt::Prompt prompt(
      options, streams.input, streams.output,
      {.show = [](const std::vector<Diagnostic>& found) { show(found); }, .last_words = abandon});
  const char* home = std::getenv("HOME");
  const std::unique_ptr<LineEditor> editor =
      LineEditor::open(home != nullptr ? std::string(home) + "/.polysetl_history" : "",
                       [&](const std::string& before) { return complete_line(prompt, before); });
  if (editor != nullptr) {
    write_output("Polysetl " POLYSETL_VERSION ". Type help for help, and quit to leave.\n");
  }
  prompt::Reply reply;
  while (!reply.wants_to_leave) {
    if (editor != nullptr) {
      reply = take_typed_line(prompt, *editor);
    } else {
      std::string line;
      reply = streams.input.read_line(line) ? prompt.enter(line, output_width()) : prompt.finish();
    }
    write_output(reply.text);
    write_error(reply.notice);
  }
  // A failed write stops only the entry that met it, but must also fail the command.
  return streams.output.has_failed() ? kFailure : kSuccess;
}

}  // namespace polysetl::cli
