#include <fmt/core.h>

#include "core/source/text.hpp"
#include "driver/printable.hpp"
#include "services/mend/printout.hpp"
#include "services/report/json.hpp"

namespace polysetl::mend {
namespace {

std::string describe_discrepancy(const Discrepancy& found, const report::Recording& recording,
                                 const std::string& printout_name) {
  std::string text = found.printout_line != 0
                         ? fmt::format("{}:{}: ", printout_name, found.printout_line)
                         : fmt::format("{}: ", printout_name);
  text += found.is_misreading ? "likely a misreading\n" : "a real difference\n";
  text +=
      fmt::format("  printout: {}\n", found.printout_line != 0 ? found.transcribed : "(no line)");
  if (found.output_line == 0) {
    return text + "  run:      (no line)\n";
  }
  const report::PrintedLine& line = recording.lines[found.output_line - 1];
  const report::Origin& origin = recording.origins[line.origin];
  return text + fmt::format("  run:      {}\n  printed at {}:{}\n", trim(line.text), origin.file,
                            origin.line);
}

std::string describe_allowances(const PrintoutCheck& check) {
  std::vector<std::string> parts;
  if (check.headings > 0) {
    parts.push_back(count_of(check.headings, "page heading"));
  }
  if (check.has_carriage_control) {
    parts.emplace_back("carriage control");
  }
  if (check.wrapped_lines > 0) {
    parts.push_back("the wrapping of " + count_of(check.wrapped_lines, "line"));
  }
  if (check.moved_lines > 0) {
    parts.push_back("the order of " + count_of(check.moved_lines, "line"));
  }
  return parts.empty() ? "" : "Set aside: " + join(parts, ", ") + ".\n";
}

}  // namespace

std::string printout_report_as_text(const PrintoutCheck& check, const std::string& printout_name) {
  constexpr std::size_t kMostShown = 50;
  std::string text;
  for (std::size_t index = 0; index < std::min(check.discrepancies.size(), kMostShown); ++index) {
    text += describe_discrepancy(check.discrepancies[index], check.recording, printout_name);
  }
  if (check.discrepancies.size() > kMostShown) {
    text += fmt::format("{} more not shown\n", check.discrepancies.size() - kMostShown);
  }
  if (!check.recording.report.empty()) {
    text += "The program did not finish:\n" + check.recording.report;
  }
  text += describe_allowances(check);
  if (check.depends_on_order && check.count_differences() > 0) {
    text += "The output depends on the order of sets, which may explain a difference.\n";
  }
  const std::size_t differences = check.count_differences();
  text += fmt::format("The run and the printout agree on {}, with {} and {}.\n",
                      count_of(check.agreeing_lines, "line"),
                      count_of(check.discrepancies.size() - differences, "likely misreading"),
                      count_of(differences, "real difference"));
  return driver::printable(text, true);
}

std::string printout_report_as_json(const PrintoutCheck& check) {
  report::Json json = {{"agree", check.agrees()},
                       {"error", report::text_or_null(check.recording.report)},
                       {"agreeing_lines", check.agreeing_lines},
                       {"depends_on_order", check.depends_on_order},
                       {"set_aside",
                        {{"headings", check.headings},
                         {"carriage_control", check.has_carriage_control},
                         {"wrapped_lines", check.wrapped_lines},
                         {"moved_lines", check.moved_lines}}},
                       {"misreadings", report::Json::array()},
                       {"differences", report::Json::array()}};
  for (const Discrepancy& found : check.discrepancies) {
    report::Json sides = {{"printout", nullptr}, {"run", nullptr}};
    if (found.printout_line != 0) {
      sides["printout"] = {{"line", found.printout_line}, {"text", found.transcribed}};
    }
    if (found.output_line != 0) {
      sides["run"] = {
          {"line", found.output_line},
          {"text", report::text_to_json(check.recording.lines[found.output_line - 1].text)}};
    }
    json[found.is_misreading ? "misreadings" : "differences"].push_back(std::move(sides));
  }
  return report::to_text(json);
}

}  // namespace polysetl::mend
