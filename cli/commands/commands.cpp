#include "cli/commands/commands.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <iterator>
#include <sstream>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "core/vm/run_error.hpp"
#include "platform/files.hpp"
#include "platform/signals.hpp"
#include "services/sandbox/worker.hpp"

namespace polysetl::cli {
namespace {

constexpr auto kSubcommands = std::to_array<CommandEntry>({
    {"run", "Run a program; this word may be left out", run_command},
    {"check", "Report errors and warnings, without running", check_command},
    {"dump", "Show a program's tokens, tree, IR or bytecode", dump_command},
    {"repl", "Type and run entries one at a time", repl_command},
    {"compare", "Run programs on the same input, and compare the values that they print",
     compare_command},
    {"grade", "Run each submission on each case, and report which pass", grade_command},
    {"help", "Show what a built-in or keyword means, with an example", help_command},
    {"explain", "List the rules that a program relies on, or show how the dialects differ",
     explain_command},
    {"convert", "Respell a SETLB deck in another notation", convert_command},
    {"extract", "Find the listings in a scanned document", extract_command},
    {"mend", "Repair a scanner's slips in a program", mend_command},
    {"translate", "Write a SETLB or SETL program in SETL2", translate_command},
    {"srtl", "Show SETLB values as the 60-bit words of the run-time library", srtl_command},
    {"lsp", "Serve an editor, by the Language Server Protocol", lsp_command},
});

/// The program is one of these when it is started under that name.
constexpr auto kOriginalCommands = std::to_array<CommandEntry>({
    {"stll", "Make an empty library of SETL2 units, or list what one holds.", stll_command},
    {"stlc", "Check SETL2 sources, and store their units in a library.", stlc_command},
    {"stlx", "Run a SETL2 program that is stored in a library.", stlx_command},
});

constexpr const char* kUsualFooter =
    "'polysetl FILE' runs a program, and 'polysetl run --help' lists its options.\n"
    "'polysetl help NAME' explains a built-in.";

void show_error(std::string message, std::vector<Note> notes = {}) {
  show(Diagnostic{Severity::Error, {}, std::move(message), std::move(notes)});
}

/// Whether the first word is a file to run, and not a command. The first release had fewer
/// commands, and ran a file named like one of the later ones, so such a file still runs. There are
/// two exceptions. An editor that starts `lsp`, with a pipe for its input, must not run a file
/// merely by opening its folder. And `grade` with arguments may be called from a teacher's script
/// of that name. No run has the option `--to`, so with that `translate` is always the command.
bool names_program(const std::vector<std::string>& words) {
  const std::string& word = words[0];
  std::error_code ignored;
  const auto names_target = [](const std::string& option) {
    return option == "--to" || option.starts_with("--to=");
  };
  const bool may_be_file =
      word == "help" || word == "convert" || word == "extract" || word == "mend" ||
      (word == "grade" && (words.size() == 1 || words[1] == "--")) ||
      (word == "translate" && std::ranges::none_of(words, names_target)) ||
      (word == "lsp" && std::filesystem::is_character_file("/dev/stdin", ignored));
  return std::ranges::count(kSubcommands, word, &CommandEntry::name) == 0 ||
         (may_be_file && std::filesystem::is_regular_file(word, ignored));
}

/// Answers `polysetl --help` and `polysetl --version`.
ExitStatus describe_polysetl(Command::Words words) {
  Command program("polysetl", "One interpreter for the SETL family.", std::move(words));
  program.set_version_flag("--version", "polysetl " POLYSETL_VERSION);
  program.require_subcommand(1);
  program.footer(kUsualFooter);
  for (const CommandEntry& entry : kSubcommands) {
    program.add_subcommand(std::string(entry.name), std::string(entry.description));
  }
  program.read();
  return kSuccess;
}

ExitStatus run_polysetl(Command::Words words) {
  if (words.empty() || words[0] == "--") {
    words.insert(words.begin(), platform::is_terminal(platform::kStandardInput) ? "repl" : "-");
  }
  if (words[0] == "-h" || words[0] == "--help" || words[0] == "--version") {
    return describe_polysetl(std::move(words));
  }
  if (names_program(words)) {
    words.insert(words.begin(), "run");
  }
  return perform_subcommand(*std::ranges::find(kSubcommands, words[0], &CommandEntry::name),
                            {words.begin() + 1, words.end()});
}

/// Options from a variable such as STLC_OPTIONS come first, so the command line overrides them.
ExitStatus run_original(const CommandEntry& entry, Command::Words words) {
  if (const char* preset = std::getenv((upper_case(entry.name) + "_OPTIONS").c_str())) {
    std::istringstream stream(preset);
    words.insert(words.begin(), std::istream_iterator<std::string>(stream), {});
  }
  Command command(std::string(entry.name), entry.description, std::move(words));
  command.option_defaults()->take_last();
  command.set_version_flag(entry.name == "stlx" ? "-v,--version" : "--version",
                           "polysetl " POLYSETL_VERSION);
  return entry.perform(command);
}

}  // namespace

std::span<const CommandEntry> subcommands() {
  return kSubcommands;
}

ExitStatus perform_subcommand(const CommandEntry& entry, Command::Words words) {
  Command command("polysetl " + std::string(entry.name), entry.description, std::move(words));
  command.footer(kUsualFooter);
  return entry.perform(command);
}

Command::Words Command::read() {
  Words rest = read_up_to(std::ranges::find(words_, "--"));
  return rest.empty() ? rest : Words(rest.begin() + 1, rest.end());
}

Command::Words Command::read_up_to(Words::const_iterator end) {
  try {
    // CLI11 takes its words from the back.
    Words reversed(std::make_reverse_iterator(end), words_.crend());
    parse(reversed);
  } catch (const CLI::Success& request) {
    std::ostringstream answer;
    exit(request, answer);
    write_output(answer.str());
    throw Halt();
  } catch (const CLI::ParseError& error) {
    throw SourceError({}, describe_misuse(*this, error),
                      {{"'" + get_name() + " --help' lists the options"}});
  }
  return {end, words_.cend()};
}

int run_command_line(std::vector<std::string> words) {
  platform::survive_failed_writes();
  const std::string name = std::filesystem::path(words.empty() ? "" : words[0]).filename();
  if (name == sandbox::kWorkerName) {
    sandbox::work();
  }
  words.erase(words.begin(), words.begin() + (words.empty() ? 0 : 1));
  try {
    const auto* original = std::ranges::find(kOriginalCommands, name, &CommandEntry::name);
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
