#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/explain/explanation.hpp"
#include "services/report/job.hpp"
#include "services/report/json.hpp"

// Runs several programs on one input, and lines up their outputs.
namespace polysetl::comparing {

/// The time limit of each run, unless the user gives one.
constexpr double kComparingSeconds = 10;

struct ComparedProgram {
  Source source;
  /// A short name, with as much of its path as sets it apart from the other programs.
  std::string heading = {};
  report::Recording recording = {};
  /// An `--order` under which it does something else, or "".
  std::string telling_order = {};

  /// Whether it loaded, and no limit cut it short, so that another run would do the same.
  [[nodiscard]] bool is_repeatable() const;
  /// Null past the last line.
  [[nodiscard]] const report::PrintedLine* line(std::size_t index) const {
    return index < recording.lines.size() ? &recording.lines[index] : nullptr;
  }
};

/// Something that a reader should know about one of the programs.
struct Observation {
  std::string sentence;
  /// Lines to be shown as they are, or "".
  std::string detail = {};
};

/// A topic on which the programs rely on rules that differ between their dialects.
struct Cause {
  struct Side {
    const rules::Rule* rule;
    /// The use that is nearest to the statement which printed the difference.
    explaining::Place place;
  };

  std::string topic;
  /// One for each program that relies on such a rule.
  std::vector<Side> sides = {};
};

struct Comparison {
  std::vector<ComparedProgram> programs;
  /// For each line of the longest output, whether all the programs agree on it.
  std::vector<bool> agreements;
  /// What may explain the first difference, the likeliest first.
  std::vector<Cause> causes;

  [[nodiscard]] std::optional<std::size_t> first_difference() const;
  /// The statement that printed the program's side of the first difference, or null.
  [[nodiscard]] const report::Origin* origin_of_difference(const ComparedProgram& program) const;
  /// Every line agrees, and every program finished.
  [[nodiscard]] bool agrees() const;
  [[nodiscard]] std::string verdict() const;
  /// Which programs did not finish, which depend on the order of sets, and the likely causes.
  [[nodiscard]] std::vector<Observation> observations() const;
};

/// Runs each job on the input, and then again under random set orders. Each job has one file.
Comparison compare_programs(const std::vector<report::Job>& jobs, const report::InputSupply& input,
                            const report::Runner& run);

/// The last step of that. It parses the programs in this process, so it takes only those that their
/// runs have shown to load within the limits and the sandbox.
std::vector<Cause> find_causes(const Comparison& comparison, const std::vector<report::Job>& jobs);

/// This report leaves out the warnings, since a terminal shows those on standard error.
std::string report_as_text(const Comparison& comparison, std::size_t width);
std::string report_as_json(const Comparison& comparison);
/// The part of that which lists the causes.
report::Json causes_as_json(const Comparison& comparison);
/// HTML to go inside another page, such as a notebook.
std::string report_as_fragment(const Comparison& comparison, const Settings& settings);
std::string report_as_html(const Comparison& comparison, const Settings& settings);

}  // namespace polysetl::comparing
