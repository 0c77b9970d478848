#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "services/help/topics.hpp"

namespace polysetl::cli {
namespace {

std::string explain_topic(const std::string& name) {
  std::vector<std::string> names;
  std::string listing;
  for (const help::Topic& topic : help::all_topics()) {
    if (topic.name == name) {
      return help::explain_as_text(topic);
    }
    names.push_back(topic.name);
    listing += fmt::format("{:21}{}\n", topic.name, topic.title);
  }
  if (name.empty()) {
    return listing + "\n'polysetl explain TOPIC' runs an example in each dialect.\n";
  }
  const std::string meant = closest_word(name, names);
  throw SourceError(fmt::format(
      "there is no topic '{}'; {}", name,
      meant.empty() ? "'polysetl explain' lists them" : "did you mean '" + meant + "'?"));
}

}  // namespace

ExitStatus explain_command(Command& command) {
  std::string name;
  bool wants_page = false;
  CLI::Option* topic = command.add_operand("TOPIC", name, "Without one, list them");
  command.add_flag("--markdown", wants_page, "Write every topic as one Markdown page")
      ->excludes(topic);
  command.read();
  write_output(wants_page ? help::explain_as_markdown(help::all_topics())
                          : explain_topic(lower_case(name)));
  return kSuccess;
}

}  // namespace polysetl::cli
