#include "services/help/topics.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "services/help/evidence.hpp"
#include "services/help/layout.hpp"
#include "services/report/recording.hpp"

namespace polysetl::help {
namespace {

/// `== name: title` starts a topic, whose rules come from the table, and `== dialect` one of its
/// examples.
constexpr std::string_view kTopicsText =
#include "topics.txt.inc"
    ;

std::string result_of(const Topic::Example& example) {
  return transcript_of(report::record({Source("example", example.code)},
                                      {.dialect = example.dialect, .settings = {}}, Input()));
}

}  // namespace

std::string transcript_of(const report::Recording& recording) {
  std::string text;
  for (const report::PrintedLine& line : recording.lines) {
    text += line.text + '\n';
  }
  return recording.error.empty() ? text : fmt::format("{}error: {}\n", text, recording.error);
}

std::vector<Topic> all_topics() {
  std::vector<Topic> topics;
  for (const std::string_view line : lines_of(kTopicsText)) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("== ") && colon != std::string_view::npos) {
      topics.push_back(
          {std::string(line.substr(3, colon - 3)), std::string(line.substr(colon + 2))});
    } else if (line.starts_with("== ")) {
      topics.back().examples.push_back({std::string(line.substr(3)), ""});
    } else if (!line.empty()) {
      Topic& topic = topics.back();
      (topic.examples.empty() ? topic.text : topic.examples.back().code).append(line) += '\n';
    }
  }
  for (Topic& topic : topics) {
    topic.text = list_rules_on(topic.name) + (topic.text.empty() ? "" : '\n' + topic.text);
  }
  return topics;
}

std::string explain_as_text(const Topic& topic) {
  std::string text = fmt::format("{}\n\n{}", topic.title, topic.text);
  for (const Topic::Example& example : topic.examples) {
    text +=
        fmt::format("\n{}\n{}{}", upper_case(example.dialect), indented(trim(example.code), "    "),
                    indented(trim(result_of(example)), "  > "));
  }
  return fmt::format("{}\n{}", text, explain_marks({&topic, 1}));
}

std::string explain_as_markdown(const std::vector<Topic>& topics) {
  std::string text = fmt::format(
      "# How the dialects differ\n\n`polysetl explain --markdown` writes this page by running each "
      "example.\n\n{}\n",
      explain_marks(topics));
  for (const Topic& topic : topics) {
    text += fmt::format("- [{0}](#{0}): {1}\n", topic.name, topic.title);
  }
  for (const Topic& topic : topics) {
    text += fmt::format("\n## {}\n\n**{}.**\n\n{}", topic.name, topic.title, topic.text);
    for (const Topic::Example& example : topic.examples) {
      text += fmt::format("\n{}:\n\n```{}\n{}```\n\n```text\n{}```\n", upper_case(example.dialect),
                          example.dialect, example.code, result_of(example));
    }
  }
  return text;
}

}  // namespace polysetl::help
