#pragma once

#include <CLI/CLI.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands/option_values.hpp"
#include "cli/terminal.hpp"
#include "driver/execution.hpp"
#include "driver/libraries.hpp"

// A command is one function, in a file of its own, and a line in the list in commands.cpp. It
// declares options for its local variables, calls `read`, and then does its work.
namespace polysetl::cli {

/// The words that a command was given, and the options that it has declared for them.
class Command : public CLI::App {
 public:
  using Words = std::vector<std::string>;

  Command(std::string name, std::string_view description, Words words)
      : CLI::App(std::string(description), std::move(name)), words_(std::move(words)) {}

  [[nodiscard]] const Words& words() const { return words_; }

  /// Declares a word, or a list of words, that no option introduces.
  CLI::Option* add_operand(const char* name, auto& target, const char* description) {
    return add_option(name, target, description)->type_name("");
  }

  /// Parses the words before `--`, and yields those after it. Throws a `SourceError` if they are
  /// wrong, and `Halt` once it has answered `--help`.
  Words read();
  /// The same for the words before `end`. It yields all the others.
  Words read_up_to(Words::const_iterator end);

 private:
  Words words_;
};

struct CommandEntry {
  std::string_view name;
  std::string_view description;
  ExitStatus (*perform)(Command&);
};

/// The commands whose names may follow `polysetl`.
std::span<const CommandEntry> subcommands();
ExitStatus perform_subcommand(const CommandEntry& entry, Command::Words words);

ExitStatus run_command(Command& command);
ExitStatus check_command(Command& command);
ExitStatus dump_command(Command& command);
ExitStatus repl_command(Command& command);
ExitStatus compare_command(Command& command);
ExitStatus grade_command(Command& command);
ExitStatus help_command(Command& command);
ExitStatus explain_command(Command& command);
ExitStatus convert_command(Command& command);
ExitStatus extract_command(Command& command);
ExitStatus mend_command(Command& command);
ExitStatus translate_command(Command& command);
ExitStatus srtl_command(Command& command);
ExitStatus lsp_command(Command& command);
ExitStatus stll_command(Command& command);
ExitStatus stlc_command(Command& command);
ExitStatus stlx_command(Command& command);

/// `Command::read` for `run`. The system starts a `#!` script with no `--` before its arguments, so
/// they begin at the first word after the script that is neither a source nor an option of `run`.
/// With `--script`, they begin right after the script.
Command::Words read_program_arguments(Command& run);

// Groups of options that several commands have.
void add_source_options(CLI::App& command, driver::RunOptions& options);
void add_notation_option(CLI::App& command, Settings& settings);
void add_encoding_option(CLI::App& command, Settings& settings);
void add_order_option(CLI::App& command, driver::RunOptions& options);
void add_trace_option(CLI::App& command, driver::RunOptions& options);
void add_native_option(CLI::App& command, driver::RunOptions& options);
void add_running_options(CLI::App& command, driver::RunOptions& options);
void add_sandbox_option(CLI::App& command, driver::RunOptions& options);
void add_limit_options(CLI::App& command, driver::RunOptions& options);
void add_library_options(CLI::App& command, driver::LibraryPath& path);
/// Stores the option's value among the settings, for the dialect that knows it.
CLI::Option* add_dialect_option(CLI::App& command, const std::string& name, Settings& settings,
                                const std::string& description);

}  // namespace polysetl::cli
