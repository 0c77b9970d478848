#pragma once

#include <string>
#include <string_view>
#include <vector>

// What Tab can put in at the prompt. Each function is given the text before the cursor.
namespace polysetl::prompt {

/// Words that could take the place of the text from `start` to the cursor.
struct Completions {
  std::size_t start = 0;
  std::vector<std::string> words = {};

  /// The longest start that all the words have.
  [[nodiscard]] std::string shared_start() const;
};

/// Those of `choices` that begin with the text from `start` on.
Completions complete_among(std::string_view text, std::size_t start,
                           std::vector<std::string> choices);

/// The files whose paths begin with the text from `start` on. That of a folder ends in a slash.
Completions complete_file(std::string_view text, std::size_t start);

/// Where the content of a string that is not yet closed begins, or `npos` if there is none.
std::size_t start_of_open_string(std::string_view text);

}  // namespace polysetl::prompt
