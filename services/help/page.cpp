#include <fmt/core.h>

#include "core/source/text.hpp"
#include "services/help/reference.hpp"

namespace polysetl::help {
namespace {

/// The anchor that GitHub gives a heading of plain words.
std::string anchor_of(std::string_view title) {
  std::string anchor;
  for (const char c : lower_case(title)) {
    if (is_name_character(c) || c == ' ' || c == '-') {
      anchor += c == ' ' ? '-' : c;
    }
  }
  return anchor;
}

std::string heading_of(const ReferenceEntry& entry) {
  std::vector<std::string> names;
  for (const ReferenceWord& word : entry.words) {
    names.push_back('`' + word.name + '`');
  }
  return join(names, " ");
}

std::string section_as_markdown(const ReferenceSection& section, const Dialect& dialect) {
  std::string text = fmt::format("\n## {}\n", section.title);
  if (!trim(section.text).empty()) {
    text += fmt::format("\n{}\n", trim(section.text));
  }
  if (!section.evidence.empty()) {
    text += fmt::format("\n*Evidence, unless an entry gives its own: {}*\n", section.evidence);
  }
  for (ReferenceEntry entry : section.entries) {
    if (entry.evidence == section.evidence) {
      entry.evidence.clear();
    }
    text += fmt::format("\n### {}\n\n{}", heading_of(entry), as_markdown(entry, dialect));
  }
  return text;
}

}  // namespace

std::string as_page(const Reference& reference) {
  const Dialect& dialect = reference.dialect();
  std::string text = fmt::format(
      "# {0} reference\n\n"
      "Each entry gives a form, what it does, and a program with its output. `polysetl help -d {1} "
      "NAME`\nshows one entry, and `polysetl help -d {1} --markdown` writes this page from "
      "[dialects/{1}/reference](../../dialects/{1}/reference).\n\n",
      upper_case(dialect.name()), dialect.name());
  for (const ReferenceSection& section : reference.sections()) {
    text += fmt::format("- [{}](#{})\n", section.title, anchor_of(section.title));
  }
  for (const ReferenceSection& section : reference.sections()) {
    text += section_as_markdown(section, dialect);
  }
  return text;
}

}  // namespace polysetl::help
