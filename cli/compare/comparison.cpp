#include "cli/compare/comparison.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "cli/compare/line_values.hpp"
#include "cli/dialects.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "core/vm/run_error.hpp"

namespace polysetl::cli {
namespace {

constexpr int kRandomOrders = 5;

/// Standard input is read only if some program asks for it, and then kept for the other runs.
class SharedInput {
 public:
  Input open() {
    return Input::supplied([this, is_read = false]() mutable -> std::string_view {
      if (!bytes_) {
        bytes_ = Input(STDIN_FILENO, "standard input", Input::Content::Bytes).read(kMaxLength);
      }
      return std::exchange(is_read, true) ? std::string_view() : *bytes_;
    });
  }

 private:
  std::optional<std::string> bytes_;
};

Recording record_unless_interrupted(const Source& source, const RunOptions& options,
                                    SharedInput& input) {
  Recording recording = record(source, options, input.open());
  if (recording.status == kInterrupted) {
    throw Interrupted();
  }
  return recording;
}

std::string find_telling_order(const ComparedProgram& program, RunOptions options,
                               SharedInput& input) {
  const Recording& usual = program.recording;
  for (int seed = 1; seed <= kRandomOrders && !usual.has_timed_out && usual.status != kBadInput;
       ++seed) {
    options.order = fmt::format("random:{}", seed);
    const Recording other = record_unless_interrupted(program.source, options, input);
    if (other.has_timed_out) {
      // Shuffling is slower, so this says nothing about the program.
      break;
    }
    if (other.status != usual.status ||
        !std::ranges::equal(
            usual.lines, other.lines, [&](const PrintedLine& left, const PrintedLine& right) {
              return lines_agree({left.text, program.style}, {right.text, program.style});
            })) {
      return options.order;
    }
  }
  return {};
}

}  // namespace

std::string_view ComparedProgram::ending() const {
  if (recording.has_timed_out) {
    return "time limit";
  }
  return recording.status == kSuccess ? "finished" : "error";
}

std::vector<std::string> Comparison::headings() const {
  std::vector<std::string> headings;
  for (const ComparedProgram& program : programs) {
    const std::string& name = program.source.name();
    const auto is_ambiguous = [&](std::string_view ending) {
      return std::ranges::any_of(programs, [&](const ComparedProgram& other) {
        return other.source.name() != name &&
               ('/' + other.source.name()).ends_with('/' + std::string(ending));
      });
    };
    std::size_t start = name.rfind('/') + 1;
    while (start > 0 && is_ambiguous(name.substr(start))) {
      start = start > 1 ? name.rfind('/', start - 2) + 1 : 0;
    }
    const bool is_repeated = std::ranges::count(programs, name, [](const ComparedProgram& other) {
                               return other.source.name();
                             }) > 1;
    headings.push_back(utf8::repair(name.substr(start)) +
                       (is_repeated ? fmt::format(" ({})", headings.size() + 1) : ""));
  }
  return headings;
}

std::optional<std::size_t> Comparison::first_difference() const {
  const auto found = std::find(agreements.begin(), agreements.end(), false);
  return found != agreements.end() ? std::optional<std::size_t>(found - agreements.begin())
                                   : std::nullopt;
}

bool Comparison::agrees() const {
  return !first_difference() && std::ranges::all_of(programs, [](const ComparedProgram& program) {
    return program.recording.status == kSuccess;
  });
}

std::string Comparison::verdict() const {
  if (const std::optional<std::size_t> index = first_difference()) {
    return fmt::format("The outputs first differ at line {}.", *index + 1);
  }
  return agrees() ? fmt::format("The programs agree on {}.", count_of(agreements.size(), "line"))
                  : "The outputs are the same so far, but not every program finished.";
}

Comparison compare_programs(std::vector<Source> sources, const RunOptions& options) {
  Comparison comparison;
  for (Source& source : sources) {
    const Dialect& dialect = dialect_of(source, options.dialect);
    OutputStyle style = dialect.output_style(source, options.settings);
    comparison.programs.push_back({std::move(source), &dialect, std::move(style)});
  }
  SharedInput input;
  std::size_t most_lines = 0;
  for (ComparedProgram& program : comparison.programs) {
    program.recording = record_unless_interrupted(program.source, options, input);
    program.telling_order = find_telling_order(program, options, input);
    most_lines = std::max(most_lines, program.recording.lines.size());
  }
  const ComparedProgram& first = comparison.programs.at(0);
  for (std::size_t index = 0; index < most_lines; ++index) {
    comparison.agreements.push_back(
        std::ranges::all_of(comparison.programs, [&](const ComparedProgram& program) {
          return first.line(index) != nullptr && program.line(index) != nullptr &&
                 lines_agree({first.line(index)->text, first.style},
                             {program.line(index)->text, program.style});
        }));
  }
  return comparison;
}

}  // namespace polysetl::cli
