#pragma once

#include <optional>
#include <span>
#include <string>

#include "services/judge/settings.hpp"
#include "services/report/recording.hpp"

// Compares what a program printed with what it should have, as leniently as the settings ask.
namespace polysetl::judging {

/// The first line at which an output is not what was expected.
struct Difference {
  /// It counts from 1, in the output as it was printed.
  std::size_t line = 0;
  /// A side that has no such line has nothing here. A long line is cut down to the part that
  /// differs.
  std::optional<std::string> expected;
  std::optional<std::string> printed;
  /// The statement that printed the line, if there is one.
  report::Origin origin;
  /// The two lines would look alike, since only blanks or their line ends differ.
  bool is_invisible = false;
};

/// How each dialect prints values, in each notation that it has.
std::vector<report::ValueSyntax> all_syntaxes();

struct Expectation {
  std::string_view bytes;
  const TextEncoding& encoding;
  /// The notations that the bytes may be in.
  std::span<const report::ValueSyntax> syntaxes;
  const Matching& matching;
};

std::optional<Difference> find_difference(const Expectation& expectation,
                                          const report::Recording& recording);

/// The bytes that were printed, without the prompts for input if the matching ignores those.
std::string output_of(const report::Recording& recording, const Matching& matching);

}  // namespace polysetl::judging
