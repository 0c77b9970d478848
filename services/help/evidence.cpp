#include "services/help/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/source/text.hpp"
#include "services/help/layout.hpp"

namespace polysetl::help {
namespace {

using rules::Rule;

/// Lists of items, each under its heading, in the order in which the headings first came.
using Groups = std::vector<std::pair<std::string, std::vector<std::string>>>;

void add_to_group(Groups& groups, const std::string& heading, std::string item) {
  const auto found = std::ranges::find(groups, heading, &Groups::value_type::first);
  if (found != groups.end()) {
    found->second.push_back(std::move(item));
  } else {
    groups.push_back({heading, {std::move(item)}});
  }
}

/// A keyword may be spelt like a built-in that has nothing to do with it, as SETLB's `OF` is.
bool covers(const Rule& rule, const ReferenceEntry& entry) {
  return std::ranges::any_of(entry.words, [&](const ReferenceWord& word) {
    const bool is_companion = word.kind == ReferenceWord::Kind::Keyword && word.form.empty();
    return std::ranges::count(rule.keywords, word.name) > 0 ||
           (!is_companion && std::ranges::count(rule.builtins, word.name) > 0);
  });
}

std::string evidence_for(const ReferenceEntry& entry, const rules::Table& table) {
  Groups subjects;
  bool is_marked = false;
  for (const rules::Status status : rules::kStatuses) {
    for (const Rule& rule : table.rules) {
      if (rule.status == status && covers(rule, entry)) {
        add_to_group(subjects, rules::mark_of(rule), rule.subject);
        is_marked = is_marked || rules::is_marked(rule);
      }
    }
  }
  std::vector<std::string> parts;
  for (const auto& [mark, items] : subjects) {
    parts.push_back(subjects.size() == 1 ? mark : fmt::format("{} ({})", mark, join(items, "; ")));
  }
  return is_marked ? join(parts, "; ") + '.' : "";
}

}  // namespace

void add_evidence(ReferenceSection& section, const rules::Table& table) {
  std::vector<ReferenceEntry>& entries = section.entries;
  for (ReferenceEntry& entry : entries) {
    entry.evidence = evidence_for(entry, table);
  }
  const auto count_with = [&](const std::string& evidence) {
    return std::ranges::count(entries, evidence, &ReferenceEntry::evidence);
  };
  for (const ReferenceEntry& entry : entries) {
    if (2 * count_with(entry.evidence) > std::ssize(entries) && count_with("") == 0) {
      section.evidence = entry.evidence;
    }
  }
}

std::string list_rules_on(std::string_view topic) {
  Groups dialects;
  for (const Rule* rule : rules::rules_on(topic)) {
    std::string label = upper_case(rule->dialect);
    for (const rules::Mark* mark : rule->marks) {
      label += fmt::format(" [{}]", mark->tag);
    }
    add_to_group(dialects, rule->text, std::move(label));
  }
  std::string list;
  for (const auto& [text, labels] : dialects) {
    list += '-' + filled(join(labels, ", ") + ": " + text, "  ", kWidestLine).substr(1);
  }
  return list;
}

std::string explain_marks(std::span<const Topic> topics) {
  std::vector<std::string> sources;
  for (const Topic& topic : topics) {
    for (const Rule* rule : rules::rules_on(topic.name)) {
      for (const rules::Mark* mark : rule->marks) {
        const std::string source = fmt::format("[{}] is {}", mark->tag, mark->name);
        if (mark->status == rules::Status::Attested && std::ranges::count(sources, source) == 0) {
          sources.push_back(source);
        }
      }
    }
  }
  return filled(
      fmt::format("[R] marks a reconstruction, and [D] a decision of ours. Any other mark "
                  "is the source that attests the rule: {}. The examples are our own.",
                  join(sources, ", ")),
      "", kWidestLine);
}

}  // namespace polysetl::help
