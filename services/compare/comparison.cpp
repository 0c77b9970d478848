#include "services/compare/comparison.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "core/source/text.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/dialects.hpp"
#include "driver/printable.hpp"
#include "services/report/line_values.hpp"

namespace polysetl::comparing {
namespace {

constexpr std::size_t kMostSharedInput = std::size_t{2} << 30;

bool line_agrees(const report::Recording& left, const report::Recording& right, std::size_t index) {
  return index < left.lines.size() && index < right.lines.size() &&
         report::lines_agree({left.lines[index].text, left.syntax},
                             {right.lines[index].text, right.syntax});
}

bool runs_agree(const report::Recording& left, const report::Recording& right) {
  for (std::size_t index = 0; index < std::max(left.lines.size(), right.lines.size()); ++index) {
    if (!line_agrees(left, right, index)) {
      return false;
    }
  }
  return left.status == right.status;
}

void run_in_every_order(ComparedProgram& program, const sandbox::Job& job,
                        const sandbox::InputSupply& input) {
  const report::Recording& usual = program.recording = sandbox::run_isolated(job, input);
  // A run that a limit cut short cannot be expected to stop at the same place twice.
  if (usual.status != driver::kBadInput && usual.ending != driver::Ending::OutOfTime &&
      usual.ending != driver::Ending::OutOfMemory &&
      usual.ending != driver::Ending::TooMuchOutput) {
    constexpr int kRandomOrders = 5;
    program.telling_order = sandbox::find_telling_order(
        job, input, kRandomOrders,
        [&](const report::Recording& other) { return runs_agree(usual, other); });
  }
}

}  // namespace

std::string_view ComparedProgram::ending() const {
  if (recording.ending == driver::Ending::OutOfTime) {
    return "time limit";
  }
  return recording.status == driver::kSuccess ? "finished" : "error";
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
    headings.push_back(driver::printable(name.substr(start)) +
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
    return program.recording.status == driver::kSuccess;
  });
}

std::string Comparison::verdict() const {
  if (const std::optional<std::size_t> index = first_difference()) {
    return fmt::format("The outputs first differ at line {}.", *index + 1);
  }
  return agrees() ? fmt::format("The programs agree on {}.", count_of(agreements.size(), "line"))
                  : "The outputs are the same so far, but not every program finished.";
}

Comparison compare_programs(const std::vector<sandbox::Job>& jobs,
                            const sandbox::InputSupply& input) {
  Comparison comparison;
  for (const sandbox::Job& job : jobs) {
    const compat::SourceFile& file = job.files.at(0);
    Source source =
        compat::decode_source(file.name, file.bytes, job.options.settings.host.encoding());
    Diagnostics warnings;
    const Dialect& dialect = driver::dialect_of(source, job.options.dialect, &warnings);
    driver::show(warnings.take());
    comparison.programs.push_back({std::move(source), &dialect});
  }
  const sandbox::InterruptionTrap trap;
  std::size_t most_lines = 0;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    run_in_every_order(comparison.programs[index], jobs[index], input);
    most_lines = std::max(most_lines, comparison.programs[index].recording.lines.size());
  }
  const report::Recording& first = comparison.programs.at(0).recording;
  for (std::size_t index = 0; index < most_lines; ++index) {
    comparison.agreements.push_back(
        std::ranges::all_of(comparison.programs, [&](const ComparedProgram& program) {
          return line_agrees(first, program.recording, index);
        }));
  }
  return comparison;
}

sandbox::InputSupply shared_standard_input() {
  return [bytes = std::string(), has_ended = false](sandbox::Deadline deadline) mutable {
    std::array<char, std::size_t{16} << 10> block{};
    while (!has_ended && sandbox::wait_until_ready(STDIN_FILENO, POLLIN, deadline)) {
      const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
      if (count < 0) {
        throw Fault(fmt::format("cannot read standard input: {}", std::strerror(errno)));
      }
      if (bytes.append(block.data(), count).size() > kMostSharedInput) {
        throw Fault(
            fmt::format("a comparison keeps at most {} of input", size_in_words(kMostSharedInput)));
      }
      has_ended = count == 0;
    }
    return has_ended ? std::optional<std::string_view>(bytes) : std::nullopt;
  };
}

}  // namespace polysetl::comparing
