#include "core/syntax/macro_log.hpp"

#include <algorithm>
#include <iterator>

#include "core/source/text.hpp"

namespace polysetl::syntax {

void MacroLog::note_definition(Word name, Span extent, std::vector<Word> parameters,
                               const std::vector<Word>& body) {
  Entry entry{std::move(name), extent, std::move(parameters)};
  for (const auto& [text, span] : body) {
    std::ranges::copy(typed_places(span, text), std::back_inserter(entry.words[text]));
  }
  // When a macro defines another, each of its words stands for all the places of that word.
  for (auto& [word, places] : entry.words) {
    std::ranges::sort(places, {}, &Span::begin);
    places.erase(std::unique(places.begin(), places.end()), places.end());
  }
  const Span place = entry.name.span;
  defined_at_[{place.source, place.begin, place.expansion}] = entries_.size();
  entries_.push_back(std::move(entry));
}

void MacroLog::note_use(Word name, Span definition, Span made) {
  std::optional<std::size_t> entry;
  if (const auto found =
          defined_at_.find({definition.source, definition.begin, definition.expansion});
      found != defined_at_.end()) {
    entry = found->second;
    expanded_by_[{made.source, made.expansion}] = found->second;
  }
  if (name.span.expansion == 0 || expanded_by_.contains({name.span.source, name.span.expansion})) {
    uses_.push_back({std::move(name), made, entry});
  }
}

std::vector<Span> MacroLog::typed_places(Span span, std::string_view word) const {
  if (span.expansion == 0) {
    // The span may take in a dot after the word, or be that of a glyph which stands for it.
    const Span place{span.source, span.begin, span.begin + static_cast<std::uint32_t>(word.size())};
    const bool is_there = place.end <= span.end && upper_case(place.text()) == upper_case(word);
    return is_there ? std::vector{place} : std::vector<Span>();
  }
  const auto macro = expanded_by_.find({span.source, span.expansion});
  if (macro == expanded_by_.end()) {
    return {};
  }
  const auto& words = entries_[macro->second].words;
  const auto found = words.find(word);
  return found != words.end() ? found->second : std::vector<Span>();
}

}  // namespace polysetl::syntax
