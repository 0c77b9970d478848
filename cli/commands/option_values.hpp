#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

// The kinds of value that options take. CLI11 has validators for most of them, but words its
// refusals for programmers. These say in a sentence what is wanted. Each rewrites a good value
// into its plainest form, so it is attached to an option with `transform`.
namespace polysetl::cli {

/// One of these words, in any case.
CLI::Validator one_of(const std::vector<std::string>& words);
/// A time such as `5`, `500ms` or `2m`, which becomes seconds.
CLI::Validator length_of_time();
/// A size such as `4096`, `100K` or `1.5G`, which becomes bytes. Each unit is 1024 of the last.
CLI::Validator size_in_bytes();
/// A whole number from 1 to `most`.
CLI::Validator count_up_to(std::size_t most);
CLI::Validator existing_folder();

/// What was wrong with the words that `command` was given.
std::string describe_misuse(const CLI::App& command, const CLI::ParseError& error);

}  // namespace polysetl::cli
