#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/analysis/analysis.hpp"
#include "core/source/diagnostic.hpp"

namespace polysetl::common {

/// Passes on what a resolver finds, unless it is likely to be the echo of an earlier error. That is
/// so on a line that already has an error, and anywhere once part of the program is missing, since
/// each name from that part would look like a fault.
class Reporter {
 public:
  /// At the prompt, a table that one entry left partial says nothing about the next.
  Reporter(const analysis::Analysis& table, bool is_interactive)
      : table_(table), is_interactive_(is_interactive) {}

  /// Findings go here until it is called again. The errors that it holds now are the earlier ones.
  void report_to(Diagnostics& diagnostics);
  /// The same, but the earlier errors stay as they were.
  void divert_to(Diagnostics& diagnostics) { diagnostics_ = &diagnostics; }
  [[nodiscard]] Diagnostics& diagnostics() const { return *diagnostics_; }

  void add(Diagnostic finding);
  void error(Span span, std::string message, std::vector<Note> notes = {}) {
    add({Severity::Error, span, std::move(message), std::move(notes)});
  }
  void warning(Span span, std::string message, std::vector<Note> notes = {}) {
    add({Severity::Warning, span, std::move(message), std::move(notes)});
  }
  /// Reports a call that gives too few or too many arguments.
  void check_count(Span call, std::string_view name, std::size_t least, std::size_t most,
                   std::size_t given);

 private:
  const analysis::Analysis& table_;
  bool is_interactive_;
  Diagnostics* diagnostics_ = nullptr;
  std::set<std::pair<const Source*, std::uint32_t>> faulty_lines_;
};

}  // namespace polysetl::common
