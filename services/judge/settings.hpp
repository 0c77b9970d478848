#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// The settings file of an exercise, which is in TOML. docs/teaching.md lists its keys.
namespace polysetl::judging {

/// How closely an output must match what was expected.
struct Matching {
  /// Bytes are compared, and not the values that they spell.
  bool is_exact = false;
  bool ignores_case = false;
  bool ignores_blanks = false;
  bool ignores_prompts = false;
  /// How far a real may be from the expected one. It is a fraction of that one, if that is over 1.
  double tolerance = 0;
};

struct CaseSettings {
  /// The limits, in seconds and bytes.
  double timeout = 5;
  std::size_t max_memory = std::size_t{256} << 20;
  std::size_t max_output = std::size_t{1} << 20;
  double points = 1;
  /// A student learns only how many hidden cases passed.
  bool is_hidden = false;
  Matching matching = {};
  /// These name files of the exercise. They serve a case that has no such file of its own.
  std::vector<std::string> driver_names = {};
  std::string checker_name = {};
};

struct ExerciseSettings {
  std::string dialect = {};
  CaseSettings common = {};
  /// Each starts from the common ones.
  std::map<std::string, CaseSettings> by_case = {};
};

/// Throws a `SourceError` that names `file`, the line and the key at fault.
ExerciseSettings parse_settings(std::string_view text, const std::string& file);

}  // namespace polysetl::judging
