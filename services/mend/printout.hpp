#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "services/report/job.hpp"

// Checks a run against the transcription of an old printout.
namespace polysetl::mend {

/// A line on which the run and the printout disagree. One side may have no such line.
struct Discrepancy {
  /// The two are the same but for characters that a scanner confuses.
  bool is_misreading = false;
  /// Both count from 1, and are 0 for a side that has no line.
  std::size_t output_line = 0;
  std::size_t printout_line = 0;
  /// The printout's text, without carriage control, and joined if it was wrapped.
  std::string transcribed = {};
};

struct PrintoutCheck {
  report::Recording recording;
  std::vector<Discrepancy> discrepancies = {};
  std::size_t agreeing_lines = 0;
  /// What was set aside.
  std::size_t headings = 0;
  std::size_t wrapped_lines = 0;
  bool has_carriage_control = false;
  /// The output changes with the order of sets, so its lines were allowed to come in any order.
  bool depends_on_order = false;
  std::size_t moved_lines = 0;

  [[nodiscard]] std::size_t count_differences() const;
  /// The program finished, and nothing but misreadings sets the two apart.
  [[nodiscard]] bool agrees() const;
};

PrintoutCheck check_printout(const report::Job& job, std::string_view printout,
                             const report::InputSupply& input, const report::Runner& run);

std::string printout_report_as_text(const PrintoutCheck& check, const std::string& printout_name);
std::string printout_report_as_json(const PrintoutCheck& check);

}  // namespace polysetl::mend
