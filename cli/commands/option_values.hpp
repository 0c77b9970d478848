#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <string>
#include <utility>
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

/// Adds an option that takes one of several words, and stores the value that the word stands for.
template <class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const std::string& description,
                        const std::vector<std::pair<std::string, Target>>& choices) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) {
    words.push_back(choice.first);
  }
  const auto store = [&target, words, choices](const std::string& word) {
    target = choices[std::ranges::find(words, word) - words.begin()].second;
  };
  return command.add_option_function<std::string>(name, store, description)
      ->transform(one_of(words));
}

/// What was wrong with the words that `command` was given.
std::string describe_misuse(const CLI::App& command, const CLI::ParseError& error);

}  // namespace polysetl::cli
