#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/sandbox/isolated_run.hpp"

// Runs several programs on one input, each in a process of its own, and lines up their outputs.
namespace polysetl::comparing {

/// The time limit of each run, unless the user gives one.
constexpr double kComparingSeconds = 10;

struct ComparedProgram {
  Source source;
  const Dialect* dialect;
  report::Recording recording = {};
  /// An `--order` under which it does something else, or "".
  std::string telling_order = {};

  /// Null past the last line.
  [[nodiscard]] const report::PrintedLine* line(std::size_t index) const {
    return index < recording.lines.size() ? &recording.lines[index] : nullptr;
  }
  /// "finished", "error" or "time limit"
  [[nodiscard]] std::string_view ending() const;
};

struct Comparison {
  std::vector<ComparedProgram> programs;
  /// For each line of the longest output, whether all the programs agree on it.
  std::vector<bool> agreements;

  /// A short name for each program, with as much of its path as sets it apart from the others.
  [[nodiscard]] std::vector<std::string> headings() const;
  [[nodiscard]] std::optional<std::size_t> first_difference() const;
  /// Every line agrees, and every program finished.
  [[nodiscard]] bool agrees() const;
  [[nodiscard]] std::string verdict() const;
};

/// Runs each program on the input, and then again under random set orders.
Comparison compare_programs(const std::vector<sandbox::Job>& jobs,
                            const sandbox::InputSupply& input);

/// Standard input. It is read only if some program asks for it, and then kept for the other runs.
sandbox::InputSupply shared_standard_input();

// Each has a source file of its own.
std::string report_as_text(const Comparison& comparison, std::size_t width);
std::string report_as_json(const Comparison& comparison);
/// HTML to go inside another page, such as a notebook.
std::string report_as_fragment(const Comparison& comparison, const Settings& settings);
std::string report_as_html(const Comparison& comparison, const Settings& settings);

}  // namespace polysetl::comparing
