#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands/command.hpp"
#include "core/source/text.hpp"
#include "services/explain/reports.hpp"
#include "services/help/topics.hpp"
#include "services/sandbox/system_sandbox.hpp"

namespace polysetl::cli {
namespace {

using Topics = std::vector<help::Topic>;

std::string list_topics(const Topics& topics, bool is_json) {
  std::string listing;
  report::Json json = {{"topics", report::Json::array()}};
  for (const help::Topic& topic : topics) {
    listing += fmt::format("{:21}{}\n", topic.name, topic.title);
    json["topics"].push_back({{"name", topic.name}, {"title", topic.title}});
  }
  return is_json ? report::to_text(json)
                 : listing +
                       "\n'polysetl explain TOPIC' runs an example in each dialect.\n"
                       "'polysetl explain FILE' lists the rules on which a program relies.\n";
}

std::string describe_rules(const std::vector<const rules::Rule*>& chosen, bool is_json) {
  return is_json ? report::to_text(explaining::rules_as_json(chosen))
                 : explaining::rules_as_text(chosen, output_width());
}

/// All the rules, if `dialect` is empty.
std::vector<const rules::Rule*> rules_of_dialect(const std::string& dialect) {
  std::vector<const rules::Rule*> chosen;
  for (const rules::Table& table : rules::all_tables()) {
    for (const rules::Rule& rule : table.rules) {
      if (dialect.empty() || rule.dialect == dialect) {
        chosen.push_back(&rule);
      }
    }
  }
  return chosen;
}

/// Fails for a word that names no file either, unless it looks like the name of one.
void require_file(const std::string& word, const Topics& topics) {
  std::error_code ignored;
  const bool is_like_key = rules::table_of(word.substr(0, word.find('.'))) != nullptr &&
                           word.find('.') != std::string::npos &&
                           driver::dialect_by_extension(word) == nullptr;
  if (word == "-" || std::filesystem::exists(word, ignored) ||
      (!is_like_key && word.find_first_of("./") != std::string::npos)) {
    return;
  }
  std::vector<std::string> names;
  for (const help::Topic& topic : topics) {
    names.push_back(topic.name);
  }
  for (const rules::Rule* rule : rules_of_dialect("")) {
    names.push_back(rule->key);
  }
  const std::string meant = closest_word(lower_case(word), names);
  const std::string listing =
      is_like_key ? "'polysetl explain --rules' lists them" : "'polysetl explain' lists them";
  throw SourceError(fmt::format("there is no {} '{}'; {}", is_like_key ? "rule" : "topic", word,
                                meant.empty() ? listing : "did you mean '" + meant + "'?"));
}

ExitStatus explain_files(const std::vector<std::string>& files, driver::RunOptions& options,
                         bool is_json) {
  sandbox::enter_sandbox(options, files);
  const auto [checked, explanation] = explaining::check_and_explain(
      driver::read_sources(files, options.settings.host.encoding()), options);
  show(checked.diagnostics);
  if (explanation) {
    write_output(is_json ? report::to_text(explaining::report_as_json(*explanation))
                         : explaining::report_as_text(*explanation, output_width()));
  }
  return checked.status;
}

}  // namespace

ExitStatus explain_command(Command& command) {
  driver::RunOptions options;
  std::vector<std::string> words;
  bool wants_page = false;
  bool wants_rules = false;
  bool is_json = false;
  CLI::Option* subject =
      command.add_operand("FILE|TOPIC|RULE", words,
                          "The files of a program, a topic or a rule; with none, list topics");
  add_source_options(command, options);
  add_sandbox_option(command, options);
  CLI::Option* json = command.add_flag("--json", is_json, "Write JSON");
  CLI::Option* table =
      command.add_flag("--rules", wants_rules, "List every rule, or with -d those of one dialect")
          ->excludes(subject);
  command.add_flag("--markdown", wants_page, "Write every topic as one Markdown page")
      ->excludes(subject, json, table);
  const Command::Words rest = command.read();

  const Topics topics = help::all_topics();
  if (words.empty() && rest.empty()) {
    write_output(wants_page    ? help::explain_as_markdown(topics)
                 : wants_rules ? describe_rules(rules_of_dialect(options.dialect), is_json)
                               : list_topics(topics, is_json));
    return kSuccess;
  }
  // A topic comes before a file of the same name, which can be given as ./NAME.
  if (words.size() == 1 && rest.empty()) {
    const std::string name = lower_case(words[0]);
    if (const auto topic = std::ranges::find(topics, name, &help::Topic::name);
        topic != topics.end()) {
      write_output(is_json ? describe_rules(rules::rules_on(name), true)
                           : help::explain_as_text(*topic));
      return kSuccess;
    }
    if (const rules::Rule* rule = rules::find_rule(name)) {
      write_output(describe_rules({rule}, is_json));
      return kSuccess;
    }
    require_file(words[0], topics);
  }
  words.insert(words.end(), rest.begin(), rest.end());
  return explain_files(words, options, is_json);
}

}  // namespace polysetl::cli
