#include <fmt/core.h>

#include <memory>

#include "cli/commands/subcommands.hpp"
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

Action define_explain(CLI::App& command) {
  auto name = std::make_shared<std::string>();
  CLI::Option* topic = command.add_option("TOPIC", *name, "Without one, list them")->type_name("");
  const CLI::Option* markdown = command.add_flag("--markdown")
                                    ->description("Write every topic as one Markdown page")
                                    ->excludes(topic);
  return [name, markdown](const std::vector<std::string>& /*arguments*/) {
    write_output(markdown->empty() ? explain_topic(lower_case(*name))
                                   : help::explain_as_markdown(help::all_topics()));
    return kSuccess;
  };
}

}  // namespace polysetl::cli
