#include "cli/repl/prompt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "driver/printable.hpp"
#include "services/help/help.hpp"
#include "services/help/reference.hpp"

namespace polysetl::cli {
namespace {

constexpr std::string_view kPromptHelp =
    R"(Type statements, definitions or an expression. An entry may take several lines.
  :help [NAME]      explain a built-in or keyword; ':help {}' lists them
  :dialect [NAME]   show or change the dialect; each keeps its own definitions
  :load FILE        run a file, and keep what it defines
  :quit             leave; so does Ctrl-D
'help' and 'quit' need no colon. Tab completes a name, a command or a file.
The up arrow recalls a whole entry. Ctrl-C drops the entry, or stops the run.
)";

std::vector<std::string> interactive_dialects() {
  std::vector<std::string> names = driver::dialect_names();
  std::erase_if(names, [](const std::string& name) {
    return !driver::dialect_named(name)->is_interactive();
  });
  return names;
}

/// What follows a word such as `help`, without the parentheses and semicolon that habit may add.
std::string_view bare_argument(std::string_view text) {
  text = trim(text.substr(0, text.ends_with(';') ? text.size() - 1 : text.size()));
  return text.starts_with('(') && text.ends_with(')') ? trim(text.substr(1, text.size() - 2))
                                                      : text;
}

}  // namespace

Prompt::Prompt(const driver::RunOptions& options) : session_(options, input_, output_) {
  input_.tie(output_);
  choose_dialect(options.dialect.empty() ? std::string(driver::default_dialect().name())
                                         : options.dialect);
}

void Prompt::run() {
  if (editor_.is_terminal()) {
    write_output("Polysetl " POLYSETL_VERSION ". Type help for help, and quit to leave.\n");
  }
  while (!has_ended_) {
    try {
      read_line();
    } catch (const SourceError& error) {
      take_entry();
      show(error.diagnostic());
    }
  }
}

void Prompt::read_line() {
  std::string line;
  const std::string_view name = dialect().name();
  const std::string prompt = entry_.empty() ? std::string(name) : std::string(name.size(), '.');
  const LineEditor::Result result = editor_.read(prompt + "> ", line);
  if (result != LineEditor::Result::Line) {
    write_output(editor_.is_terminal() ? "\n" : "");
    has_ended_ = result == LineEditor::Result::End;
    if (const std::string unfinished = take_entry(); has_ended_ && !unfinished.empty()) {
      execute(compat::decode_source("entry", unfinished));
    }
  } else if (const std::string command = entry_.empty() ? as_command(trim(line)) : "";
             !command.empty()) {
    editor_.remember(line);
    obey(command);
  } else if (!entry_.empty() || !trim(line).empty()) {
    entry_ += line + '\n';
    Source source = compat::decode_source("entry", entry_);
    if (current_->program().is_complete(source)) {
      take_entry();
      execute(std::move(source));
    }
  }
}

std::string Prompt::take_entry() {
  editor_.remember(entry_);
  return std::exchange(entry_, "");
}

void Prompt::execute(Source source) {
  show(current_->load({source}));
  if (current_->can_run()) {
    glossary().add(std::move(source));
    show(current_->run().errors);
  }
}

/// A word needs no colon so long as the line could not be working code: `help := 1` is an
/// assignment, after which `help` is a variable, and SETLB's `EXIT;` is a statement.
std::string Prompt::as_command(std::string_view line) {
  if (line.starts_with(':')) {
    return std::string(line);
  }
  const std::string_view rest(std::ranges::find_if_not(line, is_name_character), line.end());
  const std::string word = lower_case(line.substr(0, line.size() - rest.size()));
  const std::string_view argument = bare_argument(rest);
  const auto is_in_words = [](char c) { return is_name_character(c) || c == ' ' || c == '.'; };
  std::string command;
  if ((word == "quit" || (word == "exit" && !rest.ends_with(';'))) && argument.empty()) {
    command = ":quit";
  } else if (word == "help" && (std::ranges::all_of(argument, is_in_words) ||
                                !help::Reference::of(dialect()).find(argument).empty())) {
    command = fmt::format(":help {}", argument);
  }
  return command.empty() || glossary().origin_of(word) != nullptr ? "" : command;
}

void Prompt::obey(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  const std::string argument(trim(line.substr(word.size())));
  if (word == ":help") {
    show_help(argument);
  } else if (word == ":quit" || word == ":q") {
    has_ended_ = true;
  } else if (word == ":dialect" && argument.empty()) {
    write_output(fmt::format("{}\n", dialect().name()));
  } else if (word == ":dialect") {
    choose_dialect(argument);
  } else if (word == ":load") {
    load_file(argument);
  } else {
    throw SourceError(fmt::format("there is no command {}; :help lists them", word));
  }
}

void Prompt::choose_dialect(const std::string& name) {
  const Dialect* chosen = driver::dialect_named(name);
  if (chosen == nullptr || !chosen->is_interactive()) {
    throw SourceError(
        fmt::format("the prompt takes {}, not '{}'", join(interactive_dialects(), ", "), name));
  }
  current_ = &session_.execution_for(*chosen);
}

void Prompt::load_file(const std::string& path) {
  if (path.empty()) {
    throw SourceError(":load needs a file");
  }
  Source source = compat::read_source(path, session_.options().settings.host.encoding());
  // A file that could be in SETL or SETL2 is taken to suit a prompt for SETL.
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  const bool suits_prompt =
      dialect().name() == "setl" && (extension == ".setl" || extension == ".stl");
  if (const Dialect* own = suits_prompt ? nullptr : driver::dialect_of_file(source)) {
    choose_dialect(std::string(own->name()));
  }
  execute(std::move(source));
}

void Prompt::show_help(std::string_view name) {
  if (name.empty()) {
    write_output(fmt::format(kPromptHelp, dialect().name()));
  } else if (const prompt::Glossary::Origin* origin = glossary().origin_of(name)) {
    write_output(fmt::format("You defined it with:\n  {}\n", driver::printable(origin->line)));
  } else {
    write_output(help::help_on(name, &dialect()));
  }
}

prompt::Completions Prompt::complete(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t"), text.size());
  const std::size_t blank = text.find(' ', first);
  const std::size_t argument = std::min(text.find_first_not_of(' ', blank), text.size());
  const std::string_view command = entry_.empty() ? text.substr(first, blank - first) : "";
  if (command.starts_with(':') && blank == std::string_view::npos) {
    return prompt::complete_among(text, first, {":dialect ", ":help ", ":load ", ":quit"});
  }
  if (command == ":dialect") {
    return prompt::complete_among(text, argument, interactive_dialects());
  }
  if (command == ":load") {
    return prompt::complete_file(text, argument);
  }
  if (const std::size_t content = prompt::start_of_open_string(text);
      content != std::string_view::npos) {
    return prompt::complete_file(text, content);
  }
  const std::size_t start = prompt::start_of_word(text, text.size());
  return {start, glossary().completions(text.substr(start))};
}

}  // namespace polysetl::cli
