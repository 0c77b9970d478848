#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "driver/driver.hpp"
#include "services/rules/rules.hpp"

// Finds the rules of its dialect on which a program relies. Nothing is run: the rules are read off
// the program's resolved tree and its tokens. Where it takes a run to know whether a rule matters,
// as with a `/` whose operands may be reals, the rule is listed.
namespace polysetl::explaining {

struct Place {
  std::string file;
  Position position;
  /// The line without its margins. A very long one is cut to the part around the place.
  std::string text;
};

struct Reliance {
  const rules::Rule* rule;
  /// The first place on each line that relies on it, in the order of the text. It has at least one.
  std::vector<Place> places;
};

/// It is plain data, which outlasts the sources.
struct Explanation {
  const rules::Table* table;
  std::vector<std::string> files;
  /// In the order of the table.
  std::vector<Reliance> reliances;

  [[nodiscard]] std::size_t count(rules::Status status) const;
};

/// Requires sources that load without errors. It opens the files that they include or use. It
/// yields nothing for a dialect that has no table.
std::optional<Explanation> explain_program(const Dialect& dialect,
                                           std::span<const Source* const> sources,
                                           Settings settings);

struct CheckedExplanation {
  driver::Report checked;
  /// There is none if the check found errors.
  std::optional<Explanation> explanation = std::nullopt;
};

/// Checks the sources, and then explains them as one program. Throws a `SourceError` if they are in
/// several dialects.
CheckedExplanation check_and_explain(const std::vector<Source>& sources,
                                     const driver::RunOptions& options);

/// The name under which `explain TOPIC` runs examples of the rule, or "".
std::string_view examples_of(const rules::Rule& rule);

}  // namespace polysetl::explaining
