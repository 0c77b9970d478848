#pragma once

#include <string>
#include <string_view>

#include "driver/execution.hpp"

// Runs a source of any dialect inside the test's own process, and yields what it printed.
namespace polysetl::testing {

struct Result {
  std::string output;
  /// The message of the first error, if there is one.
  std::string error;
  /// All that a user would see of the errors, with their places and calls. The evaluator knows
  /// less of those, so it is left out of a comparison.
  std::string report = {};

  bool operator==(const Result& other) const {
    return output == other.output && error == other.error;
  }
};

/// A low limit on memory also makes an interpreter quicker to start under the sanitizers.
inline driver::RunOptions options_for(std::string dialect) {
  return {.dialect = std::move(dialect), .settings = {}, .max_memory = std::size_t{32} << 20};
}

Result run(std::string_view code, driver::RunOptions options, std::string_view input = {});
Result run(const Source& source, driver::RunOptions options, std::string_view input = {});

/// How many nodes the evaluator may run before it gives up.
constexpr std::int64_t kUsualBudget = 50'000;

/// What a program does under the evaluator, which is the specification of the IR.
struct Evaluation {
  Result result;
  /// See `Evaluator` for these.
  bool has_given_up = false;
  bool has_failed_to_read = false;
  std::size_t choice_count = 0;
};

Evaluation evaluate(const Source& source, driver::RunOptions options,
                    std::int64_t budget = kUsualBudget, std::uint32_t choices = 0);

/// How the runs of one program compare with the evaluator's: optimised, plain and traced, and as
/// machine code that is compiled in both of the eager ways.
struct Verdict {
  Evaluation expected;
  /// Names the first run that differs, and shows both results. It is empty if all agree, or if the
  /// evaluator has given up.
  std::string disagreement;
};

Verdict check_against_evaluator(const Source& source, const driver::RunOptions& options,
                                std::int64_t budget = kUsualBudget);

/// Takes a file's bytes through the reader and the front end, as far as bytecode.
Result compile(std::string_view bytes, std::string dialect);

}  // namespace polysetl::testing
