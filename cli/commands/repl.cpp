#include <fmt/core.h>
#include <unistd.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
#include "cli/dialects.hpp"
#include "cli/repl/line_editor.hpp"
#include "cli/repl/session.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"

namespace polysetl::cli {
namespace {

constexpr std::string_view kReplHelp =
    R"(Type statements, definitions or an expression. An unfinished entry goes on in the next line.
  :dialect [NAME]   show or change the dialect; each keeps its own definitions
  :load FILE        run a file, and keep what it defines
  :help             show this
  :quit             leave; so does Ctrl-D
Ctrl-C drops the entry, or stops what is running.
)";

class Repl {
 public:
  explicit Repl(const RunOptions& options) : session_(options, input_, output_) {
    input_.tie(output_);
    choose_dialect(options.dialect.empty() ? std::string(all_dialects().front()->name())
                                           : options.dialect);
  }

  ExitStatus run() {
    if (editor_.is_terminal()) {
      write_output("Polysetl " POLYSETL_VERSION ". Type :help for help.\n");
    }
    while (!has_ended_) {
      try {
        read_line();
      } catch (const SourceError& error) {
        entry_.clear();
        show(error.diagnostic());
      }
    }
    return kSuccess;
  }

 private:
  void read_line() {
    std::string line;
    const std::string prompt =
        entry_.empty() ? dialect_name() : std::string(dialect_name().size(), '.');
    const LineEditor::Result result = editor_.read(prompt + "> ", line);
    if (result != LineEditor::Result::Line) {
      write_output(editor_.is_terminal() ? "\n" : "");
      has_ended_ = result == LineEditor::Result::End;
      if (has_ended_ && !entry_.empty()) {
        execute(compat::decode_source("entry", entry_));
      }
      entry_.clear();
    } else if (entry_.empty() && trim(line).starts_with(':')) {
      obey(trim(line));
    } else if (!entry_.empty() || !trim(line).empty()) {
      entry_ += line + '\n';
      Source source = compat::decode_source("entry", entry_);
      if (current().program().is_complete(source)) {
        entry_.clear();
        execute(std::move(source));
      }
    }
  }

  void obey(std::string_view line) {
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    const std::string argument(trim(line.substr(word.size())));
    if (word == ":help") {
      write_output(kReplHelp);
    } else if (word == ":quit" || word == ":q") {
      has_ended_ = true;
    } else if (word == ":dialect") {
      argument.empty() ? write_output(dialect_name() + '\n') : choose_dialect(argument);
    } else if (word == ":load" && !argument.empty()) {
      Source source = compat::read_source(argument, session_.options().settings.host.encoding());
      // A file that could be in SETL or SETL2 is taken to suit a prompt for SETL.
      const std::string extension =
          lower_case(std::filesystem::path(argument).extension().string());
      const bool suits_prompt =
          dialect_name() == "setl" && (extension == ".setl" || extension == ".stl");
      if (const Dialect* dialect = suits_prompt ? nullptr : dialect_of_file(source)) {
        choose_dialect(std::string(dialect->name()));
      }
      execute(std::move(source));
    } else {
      throw SourceError(word == ":load"
                            ? ":load needs a file"
                            : fmt::format("there is no command {}; :help lists them", word));
    }
  }

  void choose_dialect(const std::string& name) {
    const Dialect* dialect = dialect_named(name);
    if (dialect == nullptr || !dialect->is_interactive()) {
      std::vector<std::string> names = dialect_names();
      std::erase_if(
          names, [](const std::string& known) { return !dialect_named(known)->is_interactive(); });
      throw SourceError(fmt::format("the prompt takes {}, not '{}'", join(names, ", "), name));
    }
    current_ = &session_.execution_for(*dialect);
  }

  Execution& current() { return *current_; }
  std::string dialect_name() { return std::string(current().dialect().name()); }

  void execute(Source source) {
    show(current().load({std::move(source)}));
    if (current().can_run()) {
      show(current().run().errors);
    }
  }

  FileOutput output_{STDOUT_FILENO, "standard output"};
  Input input_{STDIN_FILENO, "standard input", Input::Content::Text};
  LineEditor editor_{input_};
  Session session_;
  Execution* current_ = nullptr;
  std::string entry_;
  bool has_ended_ = false;
};

}  // namespace

Action define_repl(CLI::App& command) {
  auto options = std::make_shared<RunOptions>();
  add_source_options(command, *options);
  add_order_option(command, *options);
  add_trace_option(command, *options);
  return [options](std::vector<std::string> arguments) {
    options->settings.arguments = std::move(arguments);
    return Repl(*options).run();
  };
}

}  // namespace polysetl::cli
