#include "cli/kernel/glossary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::kernel {
namespace {

struct Page {
  std::string_view name;
  std::string_view text;
};

constexpr auto kManual = std::to_array<Page>({
#include "manual.inc"
});

constexpr auto kDefiningWords = std::to_array<std::string_view>(
    {"procedure", "proc", "define", "definef", "var", "const", "package", "class"});

/// A paragraph, or one item of a list or row of a table.
std::vector<std::string> passages_of(std::string_view page) {
  std::vector<std::string> passages(1);
  bool is_in_example = false;
  for (const std::string_view line : lines_of(page)) {
    is_in_example ^= line.starts_with("```");
    if (line.empty() || line.starts_with('|') || line.starts_with("- ") ||
        line.starts_with("    ")) {
      passages.emplace_back();
    }
    if (!is_in_example && !line.empty() && !line.starts_with("```") && !line.starts_with('#')) {
      passages.back() += fmt::format("{}\n", line);
    }
  }
  return passages;
}

/// A row of a table reads better without its bars.
std::string without_table_bars(const std::string& passage) {
  if (!passage.starts_with('|')) {
    return passage;
  }
  std::vector<std::string> cells(1);
  for (const char c : passage) {
    if (c == '|' && !cells.back().ends_with('\\')) {
      cells.back() = trim(cells.back());
      cells.emplace_back();
    } else if (c == '|') {
      cells.back().back() = c;
    } else {
      cells.back() += c;
    }
  }
  std::erase_if(cells, [](const std::string& cell) { return trim(cell).empty(); });
  return join(cells, ": ");
}

}  // namespace

Glossary::Glossary(const Dialect& dialect) : dialect_(dialect) {
  for (const Page& page : kManual) {
    if (page.name.substr(0, page.name.find('-')) == dialect.name()) {
      learn_from_page(page.text);
    }
  }
}

Glossary::Entry& Glossary::entry_for(std::string_view word) {
  return entries_.try_emplace(lower_case(word), Entry{std::string(word)}).first->second;
}

void Glossary::learn_from_page(std::string_view page) {
  for (const std::string& raw : passages_of(page)) {
    const std::string passage(trim(without_table_bars(raw)));
    if (raw.starts_with("    ")) {
      learn_from_code(passage, '`' + passage + '`');
    }
    std::string_view rest = passage;
    for (bool is_code = false; !rest.empty(); is_code = !is_code) {
      const std::string_view part = rest.substr(0, rest.find('`'));
      if (is_code && !part.starts_with("--")) {
        learn_from_code(part, passage);
      }
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    }
  }
}

/// A single letter, or a name in parentheses, only stands for something of the reader's own.
void Glossary::learn_from_code(std::string_view code, const std::string& passage) {
  const Source source("manual", std::string(code));
  Diagnostics ignored;
  int depth = 0;
  for (const Lexeme& lexeme : dialect_.scan(source, {}, ignored)) {
    const std::string_view word = lexeme.span.text();
    depth += word == "(" ? 1 : word == ")" ? -1 : 0;
    if (word.size() > 1 && (lexeme.kind == Lexeme::Class::Keyword ||
                            (lexeme.kind == Lexeme::Class::Name && depth == 0))) {
      std::vector<std::string>& passages =
          entry_for(word.substr(0, word.find_last_not_of('.') + 1)).passages;
      if (passages.empty() || passages.back() != passage) {
        passages.push_back(passage);
      }
    }
  }
}

void Glossary::learn_from(const Source& cell) {
  Diagnostics ignored;
  const std::vector<Lexeme> lexemes = dialect_.scan(cell, {}, ignored);
  for (std::size_t index = 0; index < lexemes.size(); ++index) {
    if (lexemes[index].kind != Lexeme::Class::Name) {
      continue;
    }
    const Span name = lexemes[index].span;
    const std::string before = index > 0 ? lower_case(lexemes[index - 1].span.text()) : ";";
    const std::string_view after = index + 1 < lexemes.size() ? lexemes[index + 1].span.text() : "";
    Entry& entry = entry_for(name.text());
    if (std::ranges::count(kDefiningWords, before) > 0 || after == ":=" ||
        (after == "=" && before == ";")) {
      entry.definition = fmt::format("From {}:\n\n    {}", cell.name(),
                                     trim(cell.line(cell.line_number(name.begin))));
    }
  }
}

std::vector<std::string> Glossary::completions(std::string_view start) const {
  const std::string key = lower_case(start);
  std::vector<std::string> words;
  for (auto entry = entries_.lower_bound(key);
       entry != entries_.end() && entry->first.starts_with(key); ++entry) {
    words.push_back(entry->second.spelling);
  }
  return words;
}

std::string Glossary::help(std::string_view word) const {
  constexpr std::size_t kMostPassages = 5;
  const auto found = entries_.find(lower_case(word));
  if (found == entries_.end()) {
    return {};
  }
  const Entry& entry = found->second;
  const std::span passages = entry.passages;
  return !entry.definition.empty()
             ? entry.definition
             : join(passages.first(std::min(passages.size(), kMostPassages)), "\n\n");
}

}  // namespace polysetl::kernel
