#include <algorithm>
#include <filesystem>
#include <iterator>

#include "cli/commands/command.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "driver/driver.hpp"
#include "platform/files.hpp"

namespace polysetl::cli {
namespace {

/// Only a regular file is looked into, since reading from a pipe would use up its contents.
bool is_script(const std::string& word) {
  std::error_code ignored;
  std::string start;
  return std::filesystem::is_regular_file(word, ignored) &&
         platform::append_some(platform::open_file(word, platform::kRead).number(), start) &&
         start.starts_with("#!");
}

/// A file with no dialect's extension is a source only if it is valid code. Otherwise it is data.
bool is_further_source(const std::string& word) {
  constexpr std::uintmax_t kLargestUnnamedSource = 4 << 20;
  std::error_code ignored;
  if (word == "-" || driver::dialect_by_extension(word) != nullptr) {
    return word == "-" || std::filesystem::exists(word, ignored);
  }
  if (!std::filesystem::is_regular_file(word, ignored) ||
      std::filesystem::file_size(word, ignored) > kLargestUnnamedSource) {
    return false;
  }
  try {
    const Source source = compat::read_source(word, {});
    return !trim(source.text()).empty() &&
           driver::check({source}, {.sandbox = true}).status == driver::kSuccess;
  } catch (const SourceError&) {
    return false;
  }
}

/// Tells `-dsetl` from a script's `-debug`, and `-e'print(1);'` from its `-exec`.
bool suits(CLI::Option& option, std::string value) {
  try {
    return (*option.get_validator())(value).empty();
  } catch (const CLI::OptionNotFound&) {
    return !std::ranges::all_of(value, is_name_character);
  }
}

/// How many words the option that starts with `word` takes up, or 0 if `run` has no such option.
std::ptrdiff_t option_length(CLI::App& run, const std::string& word) {
  if (!word.starts_with('-')) {
    return 0;
  }
  const bool is_long = word.starts_with("--");
  const std::string name = word.substr(0, is_long ? word.find('=') : 2);
  CLI::Option* option = run.get_option_no_throw(name);
  if (option == nullptr) {
    return 0;
  }
  const bool takes_value = option->get_items_expected_max() > 0;
  if (name == word) {
    return takes_value ? 2 : 1;
  }
  return is_long || (takes_value && suits(*option, word.substr(2))) ? 1 : 0;
}

}  // namespace

Command::Words read_program_arguments(Command& run) {
  const Command::Words& words = run.words();
  const auto separator = std::ranges::find(words, "--");
  const auto skip_options = [&](auto word) {
    while (word != separator && option_length(run, *word) > 0) {
      std::ranges::advance(word, option_length(run, *word), separator);
    }
    return word;
  };
  const auto first_file = skip_options(words.begin());
  if (first_file != separator && std::find(words.begin(), first_file, "--script") != first_file) {
    return run.read_up_to(first_file + 1);
  }
  if (first_file != separator && is_script(*first_file)) {
    for (auto word = skip_options(first_file + 1); word != separator;
         word = skip_options(word + 1)) {
      if (!is_further_source(*word)) {
        return run.read_up_to(word);
      }
    }
  }
  return run.read();
}

}  // namespace polysetl::cli
