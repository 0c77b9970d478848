// What one student is told. A program that fails a hidden case can put that case's input in its
// error or its output, so no text of such a mark may come here.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/source/text.hpp"
#include "services/grade/grades.hpp"
#include "services/report/json.hpp"
#include "services/report/web_page.hpp"

namespace polysetl::grading {
namespace {

/// A caption, and the text that goes under it.
using Passage = std::pair<std::string_view, std::string>;

std::string_view meaning_of(const Mark& mark) {
  constexpr auto kMeanings = std::to_array<std::string_view>(
      {"It passed.", "The output is not what was expected.", "It ended with an error.",
       "It ran out of time.", "It ran out of memory.", "It printed too much.",
       "It tried something that is not allowed."});
  return mark.telling_order.empty() ? kMeanings[static_cast<std::size_t>(mark.verdict)]
                                    : "It passed, but perhaps by luck.";
}

/// There are none for a plain pass.
std::vector<Passage> passages_about(const Mark& mark, const GradedCase& test) {
  std::vector<Passage> passages;
  if (mark.explanation().empty()) {
    return passages;
  }
  passages.emplace_back(meaning_of(mark), mark.explanation());
  if (!test.input.empty()) {
    passages.emplace_back("The input was:", test.input);
  }
  if (!mark.printed.empty()) {
    passages.emplace_back(
        mark.verdict == Verdict::Wrong ? "It printed:" : "Before that, it printed:",
        trim(mark.printed));
  }
  return passages;
}

/// A sentence, or "" if no case is hidden.
std::string hidden_tally(const GradedSubmission& submission, const Grades& grades) {
  std::size_t hidden = 0;
  std::size_t passed = 0;
  for (std::size_t index = 0; index < grades.cases.size(); ++index) {
    if (grades.cases[index].is_hidden) {
      ++hidden;
      passed += submission.marks[index].verdict == Verdict::Pass ? 1 : 0;
    }
  }
  return hidden > 0 ? fmt::format("{} of {} passed.", passed, count_of(hidden, "hidden case")) : "";
}

/// What is about the whole submission rather than one case.
std::vector<Passage> general_passages(const GradedSubmission& submission) {
  std::vector<Passage> passages;
  if (submission.is_unopened) {
    passages.emplace_back("What you handed in could not be run.",
                          submission.marks.front().diagnostic);
  }
  if (!submission.warnings.empty()) {
    passages.emplace_back("These warnings cost no points.", join(submission.warnings, "\n"));
  }
  return passages;
}

std::string passages_as_html(const std::vector<Passage>& passages) {
  std::string html;
  for (const auto& [caption, text] : passages) {
    html += fmt::format("<div class=\"failure\"><p>{}</p><pre>{}</pre></div>\n", caption,
                        report::escape_html(text));
  }
  return html;
}

std::string passages_as_text(const std::vector<Passage>& passages) {
  std::string all;
  for (const auto& [caption, text] : passages) {
    all += fmt::format("{}{}\n{}\n", all.empty() ? "" : "\n", caption, text);
  }
  return all;
}

}  // namespace

std::string feedback_page(const GradedSubmission& submission, const Grades& grades) {
  std::string rows;
  std::string details;
  for (std::size_t index = 0; index < grades.cases.size() && !submission.is_unopened; ++index) {
    const GradedCase& test = grades.cases[index];
    if (test.is_hidden) {
      continue;
    }
    const Mark& mark = submission.marks[index];
    const bool has_passed = mark.verdict == Verdict::Pass;
    const std::string name = report::escape_html(test.name);
    rows += fmt::format("<tr><th>{}</th><td class=\"{}\">{}</td><td>{}/{}</td></tr>\n", name,
                        has_passed ? "passes" : "differs", mark.label(),
                        spell_points(has_passed ? test.points : 0), spell_points(test.points));
    if (const std::vector<Passage> passages = passages_about(mark, test); !passages.empty()) {
      details += fmt::format("<h2>Case {}</h2>\n{}", name, passages_as_html(passages));
    }
  }
  const std::string title = "Feedback for " + submission.student;
  std::string body = fmt::format(
      "<h1>{}</h1>\n<p>Points: {}. {}{}</p>\n", report::escape_html(title),
      score_of(submission, grades),
      submission.dialect.empty() ? ""
                                 : fmt::format("Your program was run as {}. ",
                                               report::escape_html(upper_case(submission.dialect))),
      hidden_tally(submission, grades));
  if (!rows.empty()) {
    body += fmt::format(
        "<table>\n<thead><tr><th>Case</th><th>Verdict</th><th>Points</th></tr></thead>\n"
        "<tbody>\n{}</tbody>\n</table>\n",
        rows);
  }
  return report::web_page(title, body + passages_as_html(general_passages(submission)) + details);
}

std::string gradescope_results(const GradedSubmission& submission, const Grades& grades) {
  report::Json tests = report::Json::array();
  std::size_t hidden = 0;
  for (std::size_t index = 0; index < grades.cases.size(); ++index) {
    const GradedCase& test = grades.cases[index];
    const Mark& mark = submission.marks[index];
    const bool has_passed = mark.verdict == Verdict::Pass;
    tests.push_back(
        {{"name", report::text_to_json(test.is_hidden ? fmt::format("hidden case {}", ++hidden)
                                                      : test.name)},
         {"score", has_passed ? test.points : 0},
         {"max_score", test.points},
         {"status", has_passed ? "passed" : "failed"},
         {"output", test.is_hidden ? "" : passages_as_text(passages_about(mark, test))},
         {"output_format", "text"},
         {"visibility", test.is_hidden ? "after_published" : "visible"}});
  }
  return report::to_text({{"score", grades.points_of(submission)},
                          {"output", passages_as_text(general_passages(submission))},
                          {"output_format", "text"},
                          {"tests", std::move(tests)}});
}

}  // namespace polysetl::grading
