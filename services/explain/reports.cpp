#include "services/explain/reports.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "driver/printable.hpp"
#include "services/help/layout.hpp"

namespace polysetl::explaining {
namespace {

using report::Json;
using rules::Rule;
using rules::Status;

std::string describe_places(std::span<const Place> places) {
  if (places.empty()) {
    return "";
  }
  const Place& first = places.front();
  const std::string more =
      places.size() > 1 ? fmt::format("   (and {})", count_of(places.size() - 1, "other line"))
                        : "";
  return fmt::format("    {}:{}: {}{}\n", driver::printable(first.file), first.position.line,
                     driver::printable(first.text), more);
}

std::string describe_rule(const Rule& rule, std::span<const Place> places, std::size_t width) {
  std::string text = fmt::format("{}: {}\n{}{}", rule.key, rules::mark_of(rule),
                                 help::filled(rule.text, "  ", width), describe_places(places));
  for (const rules::Difference& difference : rules::differences_from(rule)) {
    // The first line's margin is replaced by a dash of the same width.
    text += "  - " + help::filled(rules::sentence_of(difference), "    ", width).substr(4);
  }
  if (const std::string_view topic = examples_of(rule); !topic.empty()) {
    text += fmt::format("  For examples: polysetl explain {}\n", topic);
  }
  return text;
}

/// The sources of the rules, each once.
std::vector<const rules::Mark*> sources_of(std::span<const Rule* const> cited) {
  std::vector<const rules::Mark*> sources;
  for (const Rule* rule : cited) {
    for (const rules::Mark* mark : rule->marks) {
      if (mark->status == Status::Attested && std::ranges::count(sources, mark) == 0) {
        sources.push_back(mark);
      }
    }
  }
  return sources;
}

std::string describe_sources(std::span<const Rule* const> cited, std::size_t width) {
  std::string text;
  for (const rules::Mark* source : sources_of(cited)) {
    const std::string entry = fmt::format("{}: {}", source->name, source->description);
    text += "  - " + help::filled(entry, "    ", width).substr(4);
  }
  return text.empty() ? "" : "\nSources:\n" + text;
}

std::vector<const Rule*> rules_of(const Explanation& explanation) {
  std::vector<const Rule*> cited;
  cited.reserve(explanation.reliances.size());
  for (const Reliance& reliance : explanation.reliances) {
    cited.push_back(reliance.rule);
  }
  return cited;
}

std::string_view json_name_of(Status status) {
  return status == Status::Decided ? "decided" : rules::name_of(status);
}

Json rule_to_json(const Rule& rule) {
  Json marks = Json::array();
  for (const rules::Mark* mark : rule.marks) {
    marks.push_back(mark->tag);
  }
  Json others = Json::array();
  for (const rules::Difference& difference : rules::differences_from(rule)) {
    others.push_back({{"dialects", difference.dialects}, {"text", difference.text}});
  }
  return {{"key", rule.key},
          {"text", rule.text},
          {"status", json_name_of(rule.status)},
          {"source", report::text_or_null(rule.source)},
          {"marks", std::move(marks)},
          {"others", std::move(others)},
          {"topic", report::text_or_null(examples_of(rule))},
          {"page", report::text_or_null(rule.page)},
          {"section", rule.section}};
}

Json sources_to_json(std::span<const Rule* const> cited) {
  Json sources = Json::array();
  for (const rules::Mark* source : sources_of(cited)) {
    sources.push_back(
        {{"mark", source->tag}, {"name", source->name}, {"description", source->description}});
  }
  return sources;
}

}  // namespace

std::string report_as_text(const Explanation& explanation, std::size_t width) {
  const std::string files = driver::printable(join(explanation.files, ", "));
  const std::string dialect = upper_case(explanation.table->dialect);
  std::string text = fmt::format(
      "The rules of {} on which {} {}\n\n{}", dialect, files,
      explanation.files.size() > 1 ? "rely" : "relies",
      help::filled(explanation.table->preface + " Under each rule are a line that "
                                                "uses it, and what the other dialects do.",
                   "", width));
  for (const Status status : rules::kStatuses) {
    for (const auto& [rule, places] : explanation.reliances) {
      if (rule->status == status) {
        text += '\n' + describe_rule(*rule, places, width);
      }
    }
  }
  return fmt::format("{}{}\n{}: {} attested, {} reconstructed, {} our decision.\n", text,
                     describe_sources(rules_of(explanation), width),
                     count_of(explanation.reliances.size(), "rule"),
                     explanation.count(Status::Attested), explanation.count(Status::Reconstructed),
                     explanation.count(Status::Decided));
}

Json report_as_json(const Explanation& explanation) {
  Json json = {{"files", explanation.files},
               {"dialect", explanation.table->dialect},
               {"preface", explanation.table->preface},
               {"rules", Json::array()},
               {"sources", sources_to_json(rules_of(explanation))}};
  for (const auto& [rule, places] : explanation.reliances) {
    Json entry = rule_to_json(*rule);
    for (const Place& place : places) {
      entry["uses"].push_back({{"file", place.file},
                               {"line", place.position.line},
                               {"column", place.position.column},
                               {"text", place.text}});
    }
    json["rules"].push_back(std::move(entry));
  }
  for (const Status status : rules::kStatuses) {
    json["counts"][std::string(json_name_of(status))] = explanation.count(status);
  }
  return json;
}

std::string rules_as_text(std::span<const Rule* const> rules, std::size_t width) {
  std::vector<std::string> parts;
  for (const Rule* rule : rules) {
    parts.push_back(describe_rule(*rule, {}, width));
  }
  return join(parts, "\n") + describe_sources(rules, width);
}

Json rules_as_json(std::span<const Rule* const> rules) {
  Json json = {{"rules", Json::array()}, {"sources", sources_to_json(rules)}};
  for (const Rule* rule : rules) {
    Json entry = rule_to_json(*rule);
    entry["subject"] = rule->subject;
    entry["words"] = rule->builtins;
    entry["keywords"] = rule->keywords;
    entry["only_refuses"] = rule->only_refuses;
    entry["is_marked"] = rules::is_marked(*rule);
    json["rules"].push_back(std::move(entry));
  }
  return json;
}

}  // namespace polysetl::explaining
