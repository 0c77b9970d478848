#include "services/help/reference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <map>
#include <mutex>

#include "core/source/text.hpp"
#include "services/help/evidence.hpp"

namespace polysetl::help {
namespace {

struct ReferenceFile {
  std::string_view dialect;
  std::string_view text;
};

constexpr auto kReferenceFiles = std::to_array<ReferenceFile>({
#include "reference_files.inc"
});

/// Removes `mark` from the start of `line`, if it is there.
bool take_mark(std::string_view& line, std::string_view mark) {
  const bool is_there = line.starts_with(mark);
  line.remove_prefix(is_there ? mark.size() : 0);
  return is_there;
}

/// Removes and yields what comes before `separator`, which is removed too.
std::string_view take_until(std::string_view& text, std::string_view separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + separator.size(), text.size()));
  return part;
}

ReferenceWord::Kind kind_named(std::string_view name) {
  // In the order of `ReferenceWord::Kind`.
  constexpr auto kNames = std::to_array<std::string_view>(
      {"procedure", "operator", "variable", "constant", "macro", "keyword"});
  const auto* found = std::ranges::find(kNames, name);
  assert(found != kNames.end());
  return static_cast<ReferenceWord::Kind>(found - kNames.begin());
}

/// A heading is `kind name name: form`, and the form belongs to the first name.
void add_words(ReferenceEntry& entry, std::string_view heading) {
  std::string_view names = take_until(heading, ": ");
  const ReferenceWord::Kind kind = kind_named(take_until(names, " "));
  for (; !names.empty(); heading = {}) {
    entry.words.push_back({kind, std::string(take_until(names, " ")), std::string(heading)});
  }
}

void add_line(ReferenceEntry& entry, std::string_view line) {
  if (take_mark(line, "  >")) {
    take_mark(line, " ");
    entry.output.append(line) += '\n';
  } else if (take_mark(line, "  < ")) {
    entry.input.append(line) += '\n';
  } else if (take_mark(line, "    ")) {
    entry.example.append(line) += '\n';
  } else if (!line.empty()) {
    entry.text.append(line) += '\n';
  }
}

}  // namespace

std::string reference_key(std::string_view name) {
  const std::size_t first = name.find_first_not_of('.');
  return lower_case(first == std::string_view::npos
                        ? name
                        : name.substr(first, name.find_last_not_of('.') + 1 - first));
}

std::string ReferenceEntry::forms() const {
  std::vector<std::string> lines;
  for (const ReferenceWord& word : words) {
    if (!word.form.empty() && std::ranges::count(lines, word.form) == 0) {
      lines.push_back(word.form);
    }
  }
  return join(lines, "\n") + '\n';
}

const Reference& Reference::of(const Dialect& dialect) {
  static std::mutex mutex;
  static std::map<const Dialect*, Reference> references;
  const std::scoped_lock lock(mutex);
  if (const auto found = references.find(&dialect); found != references.end()) {
    return found->second;
  }
  std::string text;
  for (const ReferenceFile& file : kReferenceFiles) {
    text += file.dialect == dialect.name() ? file.text : "";
  }
  return references.try_emplace(&dialect, dialect, text).first->second;
}

Reference::Reference(const Dialect& dialect, std::string_view text) : dialect_(dialect) {
  std::string package;
  for (std::string_view line : lines_of(text)) {
    if (take_mark(line, "# ")) {
      sections_.push_back({std::string(line)});
      package = take_mark(line, "The package ") ? line : "";
      continue;
    }
    assert(!sections_.empty());
    ReferenceSection& section = sections_.back();
    std::vector<ReferenceEntry>& entries = section.entries;
    if (take_mark(line, "== ")) {
      // Headings with nothing between them share an entry.
      if (entries.empty() || !entries.back().text.empty()) {
        entries.push_back({.package = package});
      }
      add_words(entries.back(), line);
    } else if (entries.empty()) {
      section.text.append(line) += '\n';
    } else {
      add_line(entries.back(), line);
    }
  }
  if (const rules::Table* table = rules::table_of(dialect.name())) {
    for (ReferenceSection& section : sections_) {
      add_evidence(section, *table);
    }
  }
}

std::vector<const ReferenceEntry*> Reference::entries() const {
  std::vector<const ReferenceEntry*> all;
  for (const ReferenceSection& section : sections_) {
    for (const ReferenceEntry& entry : section.entries) {
      all.push_back(&entry);
    }
  }
  return all;
}

std::vector<std::string> Reference::names() const {
  std::vector<std::string> all;
  for (const ReferenceEntry* entry : entries()) {
    for (const ReferenceWord& word : entry->words) {
      all.push_back(word.name);
    }
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

std::vector<const ReferenceEntry*> Reference::find(std::string_view name) const {
  const auto has_word = [&](const ReferenceEntry* entry, std::string (*spell)(std::string_view)) {
    return std::ranges::any_of(
        entry->words, [&](const ReferenceWord& word) { return spell(word.name) == spell(name); });
  };
  std::vector<const ReferenceEntry*> found = entries();
  std::erase_if(found,
                [&](const ReferenceEntry* entry) { return !has_word(entry, reference_key); });
  std::stable_partition(found.begin(), found.end(),
                        [&](const ReferenceEntry* entry) { return has_word(entry, lower_case); });
  return found;
}

std::string as_markdown(const ReferenceEntry& entry, const Dialect& dialect) {
  std::string text = fmt::format("```\n{}```\n\n{}", entry.forms(), entry.text);
  text += fmt::format("\n```{}\n{}```\n", dialect.name(), entry.example);
  if (!entry.input.empty()) {
    text += fmt::format("\nWith this input:\n\n```input\n{}```\n", entry.input);
  }
  text += fmt::format("\n```text\n{}```\n", entry.output);
  return entry.evidence.empty() ? text : fmt::format("{}\n*Evidence: {}*\n", text, entry.evidence);
}

std::string markdown_help(const Dialect& dialect, std::string_view name) {
  std::vector<std::string> parts;
  for (const ReferenceEntry* entry : Reference::of(dialect).find(name)) {
    parts.push_back(as_markdown(*entry, dialect));
  }
  return join(parts, "\n---\n\n");
}

}  // namespace polysetl::help
