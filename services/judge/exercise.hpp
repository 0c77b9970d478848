#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compat/source_files.hpp"
#include "services/judge/settings.hpp"
#include "services/report/line_values.hpp"

// The teacher's side of judging: what each program is given, and what it should do. An exercise is
// read from a list of files, which may have come from a folder or from a web page.
namespace polysetl::judging {

/// Its name is relative, and has `/` between its folders.
using File = compat::SourceFile;

constexpr std::string_view kSettingsFile = "settings.toml";

struct Case {
  std::string name;
  CaseSettings settings = {};
  std::string input = {};
  /// The bytes of the right output. It may be missing if there is a checker or a solution.
  std::optional<std::string> expected = std::nullopt;
  /// Statements that run in place of the answer's own. Each file is for one dialect.
  std::vector<File> drivers = {};
  /// The data files that the run finds beside it.
  std::vector<File> files = {};
  /// A program that judges the output, in place of a comparison.
  std::optional<File> checker = std::nullopt;
};

struct Exercise {
  /// In the order of their names, with `case2` before `case10`.
  std::vector<Case> cases;
  /// The dialect of every answer, or "" if each may choose.
  std::string dialect = {};
  /// The teacher's own answer, if there is one.
  std::optional<File> solution = std::nullopt;
  /// Nothing says which dialect printed an expected output, so it is read in each of these.
  std::vector<report::ValueSyntax> syntaxes = {};
};

/// Whether a file of this name would lie within the folder that it is put in.
bool is_plain_name(std::string_view name);
/// Whether `read_exercise` has a use for a file of this name, even if no setting names it.
bool is_exercise_file(std::string_view name);

/// Files that mean nothing to an exercise are ignored. Throws a `SourceError` if there is no case,
/// if a case has no way to be judged, or if the settings are at fault. `place` says where the files
/// are, for those messages. A `solution` takes the place of one among the files.
Exercise read_exercise(const std::vector<File>& files, const std::string& place = "the exercise",
                       std::optional<File> solution = std::nullopt);

}  // namespace polysetl::judging
