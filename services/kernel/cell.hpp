#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

// Takes a notebook's cell apart. Lines that start with %% are for the kernel, as Jupyter's users
// expect, and the rest is code. No dialect's code can start a line that way.
namespace polysetl::kernel {

struct Cell {
  enum class Action : std::uint8_t { Run, Compare, ShowStorage, DrawGraph, Help };

  struct Section {
    const Dialect* dialect;
    std::string code;
  };

  Action action = Action::Run;
  /// There is just one, unless the action is to compare. Then each is a program.
  std::vector<Section> sections;
  /// For a comparison: more programs, and the input for them all.
  std::vector<std::string> files;
  std::string input;
};

/// Throws a `SourceError` for a %% line that is unknown or out of place.
Cell parse_cell(std::string_view text);

/// All that may follow %%.
std::vector<std::string> magic_words();

}  // namespace polysetl::kernel
