#include "services/help/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "driver/printable.hpp"
#include "services/help/layout.hpp"
#include "services/help/reference.hpp"

namespace polysetl::help {
namespace {

std::string list_section(const ReferenceSection& section, std::size_t width) {
  std::vector<std::string> names;
  for (const ReferenceEntry& entry : section.entries) {
    for (const ReferenceWord& word : entry.words) {
      names.push_back(word.name);
    }
  }
  return filled(join(names, " "), "  ", width);
}

std::string explain_entry(const ReferenceEntry& entry, const Dialect& dialect, std::size_t width) {
  std::string text = upper_case(dialect.name());
  text += entry.package.empty() ? "" : ", in the package " + entry.package;
  text += fmt::format("\n{}\n{}\n", indented(entry.forms(), "  "), filled(entry.text, "  ", width));
  text += indented(entry.example, "      ") + indented(entry.input, "    < ") +
          indented(entry.output, "    > ");
  return entry.evidence.empty() ? text
                                : text + '\n' + filled("Evidence: " + entry.evidence, "  ", width);
}

/// A section is found by its title or by the name of its package. A section without entries lists
/// words that are not supported, so it is found by each word that it quotes.
bool answers_to(const ReferenceSection& section, std::string_view name) {
  const std::string key = lower_case(name);
  if (section.entries.empty()) {
    return lower_case(section.text).find('`' + key + '`') != std::string::npos;
  }
  return lower_case(section.title) == key || section.entries.front().package == key;
}

std::vector<std::string> explanations(std::string_view name, const Dialect& dialect,
                                      std::size_t width) {
  const Reference& reference = Reference::of(dialect);
  std::vector<std::string> texts;
  for (const ReferenceEntry* entry : reference.find(name)) {
    texts.push_back(explain_entry(*entry, dialect, width));
  }
  for (const ReferenceSection& section : reference.sections()) {
    if (texts.empty() && answers_to(section, name)) {
      texts.push_back(fmt::format("{}: {}\n{}{}", upper_case(dialect.name()), section.title,
                                  indented(trim(section.text), "  "),
                                  list_section(section, width)));
    }
  }
  return texts;
}

std::vector<const Dialect*> dialects_to_search(const Dialect* dialect) {
  return dialect != nullptr ? std::vector{dialect} : driver::all_dialects();
}

/// The name that is closest in spelling, and then a few that contain what was asked for.
std::vector<std::string> near_misses(std::string_view name, const Dialect* dialect) {
  constexpr std::size_t kMostSuggestions = 6;
  constexpr std::size_t kShortestPart = 3;
  std::vector<std::string> names;
  std::vector<std::string> keys;
  for (const Dialect* searched : dialects_to_search(dialect)) {
    for (std::string& known : Reference::of(*searched).names()) {
      if (std::string key = reference_key(known); std::ranges::count(keys, key) == 0) {
        keys.push_back(std::move(key));
        names.push_back(std::move(known));
      }
    }
  }
  const std::string wanted = reference_key(name);
  const std::string closest = closest_word(wanted, keys);
  std::vector<std::string> found;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    if (keys[index] == closest) {
      found.insert(found.begin(), "'" + names[index] + "'");
    } else if (wanted.size() >= kShortestPart && keys[index].find(wanted) != std::string::npos) {
      found.push_back("'" + names[index] + "'");
    }
  }
  found.resize(std::min(found.size(), kMostSuggestions));
  return found;
}

std::string list_reference(const Dialect& dialect, std::size_t width) {
  std::string text;
  for (const ReferenceSection& section : Reference::of(dialect).sections()) {
    if (!section.entries.empty()) {
      text += fmt::format("{}\n{}", section.title, list_section(section, width));
    }
  }
  return text;
}

std::string describe_unknown_name(std::string_view name, const Dialect* dialect) {
  std::string message = fmt::format("there is no help for '{}'", driver::printable(name));
  message += dialect != nullptr ? " in " + upper_case(dialect->name()) : "";
  std::vector<std::string> owners;
  for (const Dialect* other : driver::all_dialects()) {
    if (!Reference::of(*other).find(name).empty()) {
      owners.push_back(upper_case(other->name()));
    }
  }
  if (!owners.empty()) {
    message += "; it belongs to " + join(owners, " and ");
  }
  if (const std::vector<std::string> meant = near_misses(name, dialect); !meant.empty()) {
    message += fmt::format("; did you mean {}?", join(meant, " or "));
  }
  return message;
}

}  // namespace

std::string help_on(std::string_view request, const Dialect* dialect, std::size_t width) {
  std::string_view name = trim(request);
  const std::string_view first = name.substr(0, name.find(' '));
  if (const Dialect* named = driver::dialect_named(first)) {
    dialect = named;
    name = trim(name.substr(first.size()));
  }
  if (name.empty() && dialect != nullptr) {
    return list_reference(*dialect, width);
  }
  std::vector<std::string> texts;
  for (const Dialect* searched : dialects_to_search(dialect)) {
    std::ranges::move(explanations(name, *searched, width), std::back_inserter(texts));
  }
  if (texts.empty()) {
    throw SourceError(describe_unknown_name(name, dialect));
  }
  return join(texts, "\n");
}

}  // namespace polysetl::help
