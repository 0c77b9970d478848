#include <fmt/core.h>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/compare/comparison.hpp"
#include "services/report/web_page.hpp"

namespace polysetl::comparing {
namespace {

using report::escape_html;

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
      const std::string part = escape_html(text.substr(done, stop - done));
      lines.back() += kind.empty() ? part : fmt::format("<span class=\"{}\">{}</span>", kind, part);
      lines.resize(lines.size() + (stop < end ? 1 : 0));
      done = std::min(stop + 1, end);
    }
  };
  if (const Dialect* dialect = driver::dialect_named(program.recording.dialect)) {
    Diagnostics ignored;
    for (const Lexeme& lexeme : dialect->scan(program.source, settings, ignored)) {
      add_up_to(lexeme.span.begin, "");
      add_up_to(lexeme.span.end, name_of(lexeme.kind));
    }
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
  for (const ComparedProgram& program : comparison.programs) {
    html += fmt::format("<th>{}</th>", escape_html(program.heading));
  }
  for (std::size_t index = 0; index < comparison.agreements.size(); ++index) {
    const bool agrees = comparison.agreements[index];
    html += fmt::format("</tr>\n<tr{}><td>{}{}</td>", agrees ? "" : " class=\"differs\"",
                        agrees ? "" : "≠ ", index + 1);
    for (const ComparedProgram& program : comparison.programs) {
      html +=
          fmt::format("<td>{}</td>",
                      program.line(index) != nullptr ? escape_html(program.line(index)->text) : "");
    }
  }
  return html + "</tr>\n</table>\n";
}

std::string list_of_findings(const Comparison& comparison) {
  std::string findings;
  for (const ComparedProgram& program : comparison.programs) {
    if (const report::Origin* origin = comparison.origin_of_difference(program)) {
      findings += fmt::format("<li>{}:{} printed it: <code>{}</code></li>\n",
                              escape_html(origin->file), origin->line, escape_html(origin->text));
    }
    for (const std::string& warning : program.recording.warnings) {
      findings += fmt::format("<li><pre>{}</pre></li>\n", escape_html(warning));
    }
  }
  for (const auto& [sentence, detail] : comparison.observations()) {
    findings += fmt::format("<li>{}{}</li>\n", escape_html(sentence),
                            detail.empty() ? "" : "<pre>" + escape_html(detail) + "</pre>");
  }
  return "<ul>" + findings + "</ul>\n";
}

std::string highlighted_sources(const Comparison& comparison, const Settings& settings) {
  std::string sources;
  for (const ComparedProgram& program : comparison.programs) {
    const std::string& name = program.source.name();
    const report::Origin* origin = comparison.origin_of_difference(program);
    const std::uint32_t marked = origin != nullptr && origin->file == name ? origin->line : 0;
    const std::string dialect = escape_html(upper_case(program.recording.dialect));
    sources += fmt::format("<section><h3>{}{}</h3>\n<pre class=\"source\">{}</pre></section>\n",
                           escape_html(name),
                           dialect.empty() || name == dialect ? "" : " (" + dialect + ")",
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
  std::string title;
  for (const ComparedProgram& program : comparison.programs) {
    title += (title.empty() ? "" : " and ") + program.heading;
  }
  return report::web_page(
      title, fmt::format("<h1>{}</h1>\n{}<h2>Output</h2>\n{}<h2>Programs</h2>\n{}",
                         comparison.verdict(), list_of_findings(comparison),
                         output_table(comparison), highlighted_sources(comparison, settings)));
}

}  // namespace polysetl::comparing
