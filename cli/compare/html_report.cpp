#include <fmt/core.h>

#include "cli/compare/comparison.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"

namespace polysetl::cli {
namespace {

constexpr std::string_view kPageStyle =
#include "page.css.inc"
    ;

std::string escape(std::string_view bytes) {
  std::string html;
  for (const char c : utf8::repair(bytes)) {
    const bool is_special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    html += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return html;
}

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
      const std::string part = escape(text.substr(done, stop - done));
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
  std::string html = "<table>\n<tr><th>Line</th>";
  for (const std::string& heading : comparison.headings()) {
    html += fmt::format("<th>{}</th>", escape(heading));
  }
  for (std::size_t index = 0; index < comparison.agreements.size(); ++index) {
    const bool agrees = comparison.agreements[index];
    html += fmt::format("</tr>\n<tr{}><td>{}{}</td>", agrees ? "" : " class=\"differs\"",
                        agrees ? "" : "≠ ", index + 1);
    for (const ComparedProgram& program : comparison.programs) {
      html += fmt::format("<td>{}</td>",
                          program.line(index) != nullptr ? escape(program.line(index)->text) : "");
    }
  }
  return html + "</tr>\n</table>\n";
}

}  // namespace

std::string report_as_html(const Comparison& comparison, const Settings& settings) {
  const std::optional<std::size_t> difference = comparison.first_difference();
  std::vector<std::string> names;
  std::string findings;
  std::string sources;
  for (const ComparedProgram& program : comparison.programs) {
    const std::string& name = names.emplace_back(escape(program.source.name()));
    std::uint32_t marked = 0;
    if (const PrintedLine* line = difference ? program.line(*difference) : nullptr) {
      const Origin& origin = program.recording.origins[line->origin];
      marked = origin.file == program.source.name() ? origin.line : 0;
      findings += fmt::format("<li>{}:{} printed it: <code>{}</code></li>\n", escape(origin.file),
                              origin.line, escape(origin.text));
    }
    if (!program.recording.report.empty()) {
      findings += fmt::format("<li>{} did not finish:<pre>{}</pre></li>\n", name,
                              escape(program.recording.report));
    }
    if (!program.telling_order.empty()) {
      findings += fmt::format(
          "<li>The result of {} depends on the order of sets; see it with <code>--order "
          "{}</code>.</li>\n",
          name, program.telling_order);
    }
    sources +=
        fmt::format("<section><h3>{} ({})</h3>\n<pre class=\"source\">{}</pre></section>\n", name,
                    upper_case(program.dialect->name()), highlight(program, settings, marked));
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>{}</style>
</head>
<body>
<h1>{}</h1>
<ul>{}</ul>
<h2>Output</h2>
{}<h2>Programs</h2>
<div class="sources">{}</div>
</body>
</html>
)",
                     join(names, " and "), kPageStyle, comparison.verdict(), findings,
                     output_table(comparison), sources);
}

}  // namespace polysetl::cli
