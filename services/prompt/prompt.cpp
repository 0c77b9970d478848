#include "services/prompt/prompt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "dialects/setl/setl.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "driver/printable.hpp"
#include "services/help/help.hpp"
#include "services/help/reference.hpp"

namespace polysetl::prompt {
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

Prompt::Prompt(const driver::RunOptions& options, Input& input, Output& output, Listener listener)
    : session_(options, input, output), listener_(std::move(listener)) {
  switch_to(options.dialect.empty() ? driver::default_dialect().name() : options.dialect);
}

Reply Prompt::enter(std::string_view line, std::size_t width) {
  Reply reply;
  try {
    if (const std::string command = entry_.empty() ? as_command(trim(line)) : "";
        !command.empty()) {
      reply.entry = line;
      obey(command, width, reply);
    } else if (!entry_.empty() || !trim(line).empty()) {
      entry_.append(line) += '\n';
      const Source source = compat::decode_source("entry", entry_);
      if (current_->program().is_complete(source)) {
        reply.entry = drop();
        execute(source);
      }
    }
  } catch (const SourceError& error) {
    reply.entry += drop();
    listener_.show({{Severity::Error, {}, error.what()}});
  }
  return reply;
}

Reply Prompt::finish() {
  Reply reply{.entry = drop(), .wants_to_leave = true};
  if (!reply.entry.empty()) {
    execute(compat::decode_source("entry", reply.entry));
  }
  return reply;
}

std::string Prompt::drop() {
  return std::exchange(entry_, "");
}

void Prompt::execute(const Source& source) {
  listener_.show(current_->load({source}));
  if (current_->can_run()) {
    glossary().add(source);
    listener_.show(current_->run(listener_.last_words).errors);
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

void Prompt::obey(std::string_view line, std::size_t width, Reply& reply) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  const std::string argument(trim(line.substr(word.size())));
  if (word == ":help") {
    reply.text = help_on(argument, width);
  } else if (word == ":quit" || word == ":q") {
    reply.wants_to_leave = true;
  } else if (word == ":dialect" && argument.empty()) {
    reply.text = fmt::format("{}\n", dialect().name());
  } else if (word == ":dialect") {
    switch_to(argument);
  } else if (word == ":load") {
    load_file(argument, reply);
  } else {
    throw SourceError(fmt::format("there is no command {}; :help lists them", word));
  }
}

void Prompt::switch_to(std::string_view dialect_name) {
  const Dialect* chosen = driver::dialect_named(dialect_name);
  if (chosen == nullptr || !chosen->is_interactive()) {
    throw SourceError(fmt::format("the prompt takes {}, not '{}'",
                                  join(interactive_dialects(), ", "), dialect_name));
  }
  current_ = &session_.execution_for(*chosen);
}

void Prompt::load_file(const std::string& path, Reply& reply) {
  if (path.empty()) {
    throw SourceError(":load needs a file");
  }
  const Source source = compat::read_source(path, session_.options().settings.host.encoding());
  // A user who is working in SETL has thereby said what a file named .stl or .setl is in.
  const Dialect* named = driver::dialect_by_extension(path);
  const bool suits_prompt = &dialect() == &setl::dialect() &&
                            (named == &setl::dialect() || lower_case(path).ends_with(".stl"));
  const driver::Choice choice = suits_prompt ? driver::Choice() : driver::choice_for_file(source);
  listener_.show(choice.warnings);
  if (choice.dialect != nullptr && choice.dialect != &dialect()) {
    switch_to(choice.dialect->name());
    reply.notice = fmt::format("{} is taken for {}, and the prompt has changed to that.\n",
                               driver::printable(path), upper_case(dialect().name()));
  }
  execute(source);
}

std::string Prompt::help_on(std::string_view name, std::size_t width) {
  if (name.empty()) {
    return fmt::format(kPromptHelp, dialect().name());
  }
  const Glossary::Origin* origin = glossary().origin_of(name);
  return origin != nullptr
             ? fmt::format("You defined it with:\n  {}\n", driver::printable(origin->line))
             : help::help_on(name, &dialect(), width);
}

Completions Prompt::complete(std::string_view text) {
  const std::size_t first = std::min(text.find_first_not_of(" \t"), text.size());
  const std::size_t blank = text.find(' ', first);
  const std::size_t argument = std::min(text.find_first_not_of(' ', blank), text.size());
  const std::string_view command = entry_.empty() ? text.substr(first, blank - first) : "";
  if (command.starts_with(':') && blank == std::string_view::npos) {
    return complete_among(text, first, {":dialect ", ":help ", ":load ", ":quit"});
  }
  if (command == ":dialect") {
    return complete_among(text, argument, interactive_dialects());
  }
  if (command == ":load") {
    return complete_file(text, argument);
  }
  if (const std::size_t content = start_of_open_string(text); content != std::string_view::npos) {
    return complete_file(text, content);
  }
  const std::size_t start = start_of_word(text, text.size());
  return {start, glossary().completions(text.substr(start))};
}

}  // namespace polysetl::prompt
