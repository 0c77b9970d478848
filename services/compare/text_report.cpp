#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/printable.hpp"
#include "services/compare/comparison.hpp"

namespace polysetl::comparing {
namespace {

constexpr std::size_t kMargin = 8;
constexpr std::size_t kNarrowest = 12;
constexpr std::string_view kDivider = " | ";

std::string cell_text(const ComparedProgram& program, std::size_t index) {
  const report::PrintedLine* line = program.line(index);
  return line != nullptr ? utf8::expand_tabs(driver::printable(line->text)) : "";
}

/// A cell that is too long for its column goes on in the next line.
std::string format_row(std::string margin, const std::vector<std::string>& cells,
                       std::span<const std::size_t> widths) {
  std::vector<std::string_view> rests(cells.begin(), cells.end());
  std::string text;
  do {
    std::string line = fmt::format("{:{}}", std::exchange(margin, ""), kMargin);
    for (std::size_t column = 0; column < rests.size(); ++column) {
      const std::string_view part = utf8::prefix(rests[column], widths[column]);
      rests[column].remove_prefix(part.size());
      line.append(column > 0 ? kDivider : "").append(part);
      line.append(widths[column] - std::min<std::size_t>(utf8::width(part), widths[column]), ' ');
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  } while (!std::ranges::all_of(rests, &std::string_view::empty));
  return text;
}

std::string format_table(const Comparison& comparison, std::size_t width) {
  const std::size_t share =
      std::max(kNarrowest + kDivider.size(),
               (std::max(width, kMargin) - kMargin) / comparison.programs.size()) -
      kDivider.size();
  std::vector<std::string> names;
  std::vector<std::string> dialects;
  std::vector<std::size_t> widths;
  for (const ComparedProgram& program : comparison.programs) {
    names.push_back(program.heading);
    dialects.push_back(upper_case(driver::printable(program.recording.dialect)));
    std::size_t widest = std::max<std::size_t>(utf8::width(names.back()), dialects.back().size());
    for (std::size_t index = 0; index < program.recording.lines.size(); ++index) {
      widest = std::max<std::size_t>(widest, utf8::width(cell_text(program, index)));
    }
    widths.push_back(std::clamp<std::size_t>(widest, 1, share));
  }
  std::string text = format_row("", names, widths) + format_row("", dialects, widths);
  for (std::size_t index = 0; index < comparison.agreements.size(); ++index) {
    std::vector<std::string> cells;
    for (const ComparedProgram& program : comparison.programs) {
      cells.push_back(cell_text(program, index));
    }
    text += format_row(fmt::format("{}{:5}", comparison.agreements[index] ? ' ' : '!', index + 1),
                       cells, widths);
  }
  return text;
}

}  // namespace

std::string report_as_text(const Comparison& comparison, std::size_t width) {
  std::string text = format_table(comparison, width) + '\n' + comparison.verdict() + '\n';
  for (const ComparedProgram& program : comparison.programs) {
    if (const report::Origin* origin = comparison.origin_of_difference(program)) {
      text += fmt::format("  {}:{}: {}\n", driver::printable(origin->file), origin->line,
                          driver::printable(origin->text));
    } else if (comparison.first_difference()) {
      text += fmt::format("  {} printed no such line\n", program.source.name());
    }
  }
  for (const auto& [sentence, detail] : comparison.observations()) {
    text += fmt::format("\n{}\n{}", sentence, detail);
  }
  return text;
}

}  // namespace polysetl::comparing
