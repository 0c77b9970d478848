#include <fmt/core.h>

#include "core/source/text.hpp"
#include "services/compare/comparison.hpp"
#include "services/report/web_page.hpp"

namespace polysetl::comparing {
namespace {

/// The source, with an element for each line. Line `marked` stands out.
std::string highlight(const ComparedProgram& program, const Settings& settings,
                      std::uint32_t marked) {
  std::vector<std::string> lines(1);
  const std::string_view text = program.source.text();
  std::size_t done = 0;
  const auto add_up_to = [&](std::size_t end, std::string_view kind) {
    while (done < end) {
      const std::size_t stop =
          done + std::min(end - done, text.substr(done, end - done).find('\n'));
      const std::string part = report::escape_html(text.substr(done, stop - done));
      lines.back() += kind.empty() ? part : fmt::format("<span class=\"{}\">{}</span>", kind, part);
      lines.resize(lines.size() + (stop < end ? 1 : 0));
      done = std::min(stop + 1, end);
    }
  };
  Diagnostics ignored;
  for (const Lexeme& lexeme : program.dialect->scan(program.source, settings, ignored)) {
    add_up_to(lexeme.span.begin, "");
    add_up_to(lexeme.span.end, name_of(lexeme.kind));
  }
  add_up_to(text.size() - (text.ends_with('\n') ? 1 : 0), "");
  std::string html;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    html += fmt::format("<span class=\"line{}\">{}</span>", index + 1 == marked ? " differs" : "",
                        lines[index]);
  }
  return html;
}

std::string output_table(const Comparison& comparison) {
  std::string html = "<table class=\"outputs\">\n<tr><th>Line</th>";
  for (const std::string& heading : comparison.headings()) {
    html += fmt::format("<th>{}</th>", report::escape_html(heading));
  }
  for (std::size_t index = 0; index < comparison.agreements.size(); ++index) {
    const bool agrees = comparison.agreements[index];
    html += fmt::format("</tr>\n<tr{}><td>{}{}</td>", agrees ? "" : " class=\"differs\"",
                        agrees ? "" : "≠ ", index + 1);
    for (const ComparedProgram& program : comparison.programs) {
      html += fmt::format("<td>{}</td>", program.line(index) != nullptr
                                             ? report::escape_html(program.line(index)->text)
                                             : "");
    }
  }
  return html + "</tr>\n</table>\n";
}

/// The statement that printed the program's side of the first difference, or null.
const report::Origin* origin_of_difference(const Comparison& comparison,
                                           const ComparedProgram& program) {
  const std::optional<std::size_t> difference = comparison.first_difference();
  const report::PrintedLine* line = difference ? program.line(*difference) : nullptr;
  return line != nullptr ? &program.recording.origins[line->origin] : nullptr;
}

std::string list_of_findings(const Comparison& comparison) {
  std::string findings;
  for (const ComparedProgram& program : comparison.programs) {
    const std::string name = report::escape_html(program.source.name());
    if (const report::Origin* origin = origin_of_difference(comparison, program)) {
      findings += fmt::format("<li>{}:{} printed it: <code>{}</code></li>\n",
                              report::escape_html(origin->file), origin->line,
                              report::escape_html(origin->text));
    }
    if (!program.recording.report.empty()) {
      findings += fmt::format("<li>{} did not finish:<pre>{}</pre></li>\n", name,
                              report::escape_html(program.recording.report));
    }
    if (!program.telling_order.empty()) {
      findings += fmt::format(
          "<li>The result of {} depends on the order of sets; see it with <code>--order "
          "{}</code>.</li>\n",
          name, program.telling_order);
    }
  }
  return "<ul>" + findings + "</ul>\n";
}

std::string highlighted_sources(const Comparison& comparison, const Settings& settings) {
  std::string sources;
  for (const ComparedProgram& program : comparison.programs) {
    const std::string& name = program.source.name();
    const report::Origin* origin = origin_of_difference(comparison, program);
    const std::uint32_t marked = origin != nullptr && origin->file == name ? origin->line : 0;
    const std::string dialect = upper_case(program.dialect->name());
    sources += fmt::format("<section><h3>{}{}</h3>\n<pre class=\"source\">{}</pre></section>\n",
                           report::escape_html(name), name == dialect ? "" : " (" + dialect + ")",
                           highlight(program, settings, marked));
  }
  return "<div class=\"sources\">" + sources + "</div>\n";
}

}  // namespace

std::string report_as_fragment(const Comparison& comparison, const Settings& settings) {
  return report::web_fragment(
      fmt::format("{}{}<p>{}</p>\n{}", highlighted_sources(comparison, settings),
                  output_table(comparison), comparison.verdict(), list_of_findings(comparison)));
}

std::string report_as_html(const Comparison& comparison, const Settings& settings) {
  return report::web_page(
      join(comparison.headings(), " and "),
      fmt::format("<h1>{}</h1>\n{}<h2>Output</h2>\n{}<h2>Programs</h2>\n{}", comparison.verdict(),
                  list_of_findings(comparison), output_table(comparison),
                  highlighted_sources(comparison, settings)));
}

}  // namespace polysetl::comparing
