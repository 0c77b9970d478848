#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "services/report/recording.hpp"

// The teacher's side of grading: what each program is given, and what it should print.
namespace polysetl::grading {

/// The first line at which an output is not what was expected.
struct Difference {
  /// It counts from 1.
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

enum class Matching : std::uint8_t { ByValue, ByBytes };

class Case {
 public:
  Case(std::string name, std::string input, std::string_view expected, Matching matching,
       const TextEncoding& encoding);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& input() const { return input_; }
  [[nodiscard]] std::optional<Difference> find_difference(const report::Recording& recording) const;

 private:
  [[nodiscard]] bool line_matches(const report::Recording& recording, std::size_t index) const;

  std::string name_;
  std::string input_;
  Matching matching_;
  std::vector<std::string> lines_;
  bool is_last_line_open_ = false;
  /// Nothing says which dialect printed the expected output, so it is read in each of these.
  std::vector<report::ValueSyntax> syntaxes_;
};

/// The cases in a folder, in the order of their names. Throws a `SourceError` if there are none, or
/// one lacks its expected output.
std::vector<Case> read_cases(const std::filesystem::path& folder, Matching matching,
                             const TextEncoding& encoding);

}  // namespace polysetl::grading
