#include "cli/commands/commands.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <iterator>
#include <sstream>

#include "cli/commands/program_arguments.hpp"
#include "cli/commands/subcommands.hpp"
#include "core/source/text.hpp"
#include "core/vm/run_error.hpp"
#include "platform/files.hpp"
#include "platform/signals.hpp"
#include "services/sandbox/worker.hpp"

namespace polysetl::cli {
namespace {

struct Command {
  std::string_view name;
  std::string_view description;
  Action (*define)(CLI::App&);
};

constexpr auto kSubcommands = std::to_array<Command>({
    {"run", "Run a program; this word may be left out", define_run},
    {"check", "Report errors and warnings, without running", define_check},
    {"dump", "Show a program's tokens, tree, IR or bytecode", define_dump},
    {"repl", "Type and run entries one at a time", define_repl},
    {"compare", "Run programs on the same input, and compare the values that they print",
     define_compare},
    {"grade", "Run each submission on each case, and report which pass", define_grade},
    {"help", "Show what a built-in or keyword means, with an example", define_help},
    {"explain", "Show how the dialects differ, by running examples", define_explain},
    {"convert", "Respell a SETLB deck in another notation", define_convert},
    {"srtl", "Show SETLB values as the 60-bit words of the run-time library", define_srtl},
    {"lsp", "Serve an editor, by the Language Server Protocol", define_lsp},
});

/// The program is one of these when it is started under that name.
constexpr auto kOriginalCommands = std::to_array<Command>({
    {"stll", "Make an empty library of SETL2 units, or list what one holds.", define_stll},
    {"stlc", "Check SETL2 sources, and store their units in a library.", define_stlc},
    {"stlx", "Run a SETL2 program that is stored in a library.", define_stlx},
});

void show_error(std::string message, std::vector<Note> notes = {}) {
  show(Diagnostic{Severity::Error, {}, std::move(message), std::move(notes)});
}

/// Parses `words` for `app`, and then calls `act`.
ExitStatus parse_and_act(CLI::App& app, std::vector<std::string> words,
                         const std::function<ExitStatus()>& act) {
  try {
    // CLI11 takes its words from the back.
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::Success& request) {
    std::ostringstream answer;
    app.exit(request, answer);
    write_output(answer.str());
    return kSuccess;
  } catch (const CLI::ParseError& error) {
    const CLI::App& command = app.get_subcommands().empty() ? app : *app.get_subcommands()[0];
    const std::string used = &command == &app ? "" : " " + command.get_name();
    std::vector<Note> notes = {{"'" + app.get_name() + used + " --help' lists the options"}};
    if (command.get_name() == "run" && command.count("FILE") + command.count("-e") > 0 &&
        !command.remaining().empty()) {
      notes.push_back({std::string(kArgumentsNote)});
    }
    show_error(describe_misuse(command, error), std::move(notes));
    return kBadInput;
  }
  return act();
}

/// Whether the first word is a file to run, and not a command. The first release had fewer
/// commands, and ran a file named like one of the later ones, so such a file still runs. There are
/// two exceptions. An editor that starts `lsp`, with a pipe for its input, must not run a file
/// merely by opening its folder. And `grade` with arguments may be called from a teacher's script
/// of that name.
bool names_program(const std::vector<std::string>& words) {
  const std::string& word = words[0];
  std::error_code ignored;
  const bool may_be_file =
      word == "help" || word == "convert" ||
      (word == "grade" && (words.size() == 1 || words[1] == "--")) ||
      (word == "lsp" && std::filesystem::is_character_file("/dev/stdin", ignored));
  return std::ranges::count(kSubcommands, word, &Command::name) == 0 ||
         (may_be_file && std::filesystem::is_regular_file(word, ignored));
}

ExitStatus run_polysetl(std::vector<std::string> words) {
  if (words.empty() || words[0] == "--") {
    words.insert(words.begin(), platform::is_terminal(platform::kStandardInput) ? "repl" : "-");
  }
  const bool asks_about_program =
      words[0] == "-h" || words[0] == "--help" || words[0] == "--version";
  if (!asks_about_program && names_program(words)) {
    words.insert(words.begin(), "run");
  }

  CLI::App app("One interpreter for the SETL family.", "polysetl");
  app.set_version_flag("--version", "polysetl " POLYSETL_VERSION);
  app.require_subcommand(1);
  app.footer(
      "'polysetl FILE' runs a program, and 'polysetl run --help' lists its options.\n"
      "'polysetl help NAME' explains a built-in.");
  Action action;
  for (const Command& entry : kSubcommands) {
    CLI::App& command =
        *app.add_subcommand(std::string(entry.name), std::string(entry.description));
    // Declaring the options of the others would only slow the start.
    if (entry.name == words[0]) {
      action = entry.define(command);
    }
  }
  const std::vector<std::string> arguments =
      words[0] == "run" ? take_program_arguments(*app.get_subcommand("run"), words)
                        : take_after_separator(words);
  return parse_and_act(app, std::move(words), [&] { return action(arguments); });
}

/// Options from a variable such as STLC_OPTIONS come first, so the command line overrides them.
ExitStatus run_original(const Command& command, std::vector<std::string> words) {
  if (const char* preset =
          std::getenv(upper_case(std::string(command.name) + "_options").c_str())) {
    std::istringstream stream(preset);
    const std::vector<std::string> options(std::istream_iterator<std::string>(stream), {});
    words.insert(words.begin(), options.begin(), options.end());
  }
  CLI::App app{std::string(command.description), std::string(command.name)};
  app.option_defaults()->take_last();
  app.set_version_flag(command.name == "stlx" ? "-v,--version" : "--version",
                       "polysetl " POLYSETL_VERSION);
  const Action action = command.define(app);
  return parse_and_act(app, std::move(words), [&] { return action({}); });
}

}  // namespace

int run_command_line(std::vector<std::string> words) {
  platform::survive_failed_writes();
  const std::string name = std::filesystem::path(words.empty() ? "" : words[0]).filename();
  if (name == sandbox::kWorkerName) {
    sandbox::work();
  }
  words.erase(words.begin(), words.begin() + (words.empty() ? 0 : 1));
  try {
    const auto* original = std::ranges::find(kOriginalCommands, name, &Command::name);
    return original != kOriginalCommands.end() ? run_original(*original, std::move(words))
                                               : run_polysetl(std::move(words));
  } catch (const SourceError& error) {
    // Any source that the error points into has been freed by now.
    const bool has_place = error.diagnostic().span.source != nullptr;
    show_error(error.what(), has_place ? std::vector<Note>() : error.diagnostic().notes);
    return kBadInput;
  } catch (const driver::Interrupted&) {
    return kInterrupted;
  } catch (const Halt&) {
    return kSuccess;
  } catch (const std::bad_alloc& refusal) {
    show(driver::memory_failure(refusal, {}).errors);
  } catch (const std::exception& error) {
    show_error(error.what());
  }
  return kFailure;
}

}  // namespace polysetl::cli
