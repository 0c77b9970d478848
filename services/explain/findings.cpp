#include "services/explain/findings.hpp"

#include <algorithm>
#include <cassert>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"

namespace polysetl::explaining {
namespace {

/// The part of a line that is worth showing for a place in it.
std::string excerpt_of(Span span, std::uint32_t line_number) {
  constexpr std::size_t kMostBytes = 160;
  constexpr std::size_t kMostColumns = 100;
  const std::string_view line = trim(span.source->line(line_number));
  if (line.size() <= kMostBytes) {
    return std::string(line);
  }
  const std::string_view rest = span.source->text().substr(span.begin, 4 * kMostColumns);
  const std::string_view shown = utf8::prefix(rest.substr(0, rest.find('\n')), kMostColumns);
  return std::string(shown.data() > line.data() ? "… " : "")
      .append(shown)
      .append(shown.data() + shown.size() < line.data() + line.size() ? " …" : "");
}

}  // namespace

Findings::Findings(const rules::Table& table, Sources sources)
    : table_(table), given_file_count_(sources.size()), uses_(table.rules.size()) {
  for (const Source* source : sources) {
    files_.push_back(source->name());
  }
  for (std::size_t index = 0; index < table.rules.size(); ++index) {
    const rules::Rule& rule = table.rules[index];
    by_name_.emplace(std::string_view(rule.key).substr(table.dialect.size() + 1), index);
    for (const std::string& word : rule.builtins) {
      by_builtin_.emplace(word, index);
    }
  }
}

void Findings::note(std::string_view name, Span span) {
  assert(by_name_.contains(name) && "the table has no such rule");
  add(by_name_.at(name), span);
}

void Findings::note_builtin(std::string_view word, Span span) {
  const auto [first, last] = by_builtin_.equal_range(word);
  std::for_each(first, last, [&](const auto& entry) { add(entry.second, span); });
}

void Findings::add(std::size_t rule, Span span) {
  if (span.source == nullptr) {
    return;
  }
  const std::string& name = span.source->name();
  const std::size_t file = std::ranges::find(files_, name) - files_.begin();
  if (file == files_.size()) {
    files_.push_back(name);
  }
  const Line line(file, span.source->line_number(span.begin));
  const auto earlier = uses_[rule].find(line);
  if (earlier == uses_[rule].end() || span.begin < earlier->second.offset) {
    const Place place{name, span.source->position(span.begin), excerpt_of(span, line.second)};
    uses_[rule].insert_or_assign(line, FirstUse{span.begin, place});
  }
}

Explanation Findings::take_explanation() {
  files_.resize(given_file_count_);
  Explanation explanation{&table_, std::move(files_), {}};
  for (std::size_t index = 0; index < uses_.size(); ++index) {
    if (!uses_[index].empty()) {
      Reliance& reliance = explanation.reliances.emplace_back(Reliance{&table_.rules[index], {}});
      for (auto& [line, use] : uses_[index]) {
        reliance.places.push_back(std::move(use.place));
      }
    }
  }
  return explanation;
}

}  // namespace polysetl::explaining
