#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <string_view>
#include <vector>

// Tells the words that are for Polysetl from those that are for the program.
namespace polysetl::cli {

/// The note for an error about a word that may have been meant for the program.
constexpr std::string_view kArgumentsNote = "to give words to the program, put -- before them";

/// Cuts `words` short at `--`, and yields those that followed it.
std::vector<std::string> take_after_separator(std::vector<std::string>& words);

/// The same for the words of `run`, which begin with that name. The system starts a `#!` script
/// with no `--` before its arguments, so they begin at the first word after the script that is
/// neither a source nor an option of `run`. With `--script`, they begin right after the script.
std::vector<std::string> take_program_arguments(CLI::App& run, std::vector<std::string>& words);

}  // namespace polysetl::cli
