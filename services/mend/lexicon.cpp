#include "services/mend/lexicon.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "services/mend/confusions.hpp"

namespace polysetl::mend {
namespace {

/// A reading may undo this many usual confusions. A rare one counts as two.
constexpr int kMostCost = 3;
constexpr std::size_t kLongestWord = 64;

bool is_all_digits(std::string_view word) {
  return std::ranges::all_of(word, is_digit);
}

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

bool is_small_letter(char c) {
  return c >= 'a' && c <= 'z';
}

/// Programmers number their names from 0 or 1, so a long name seldom ends in a lone 5 or 8.
bool ends_oddly(std::string_view word) {
  return word.size() > 3 && is_letter(word[word.size() - 2]) &&
         (word.ends_with('5') || word.ends_with('8'));
}

}  // namespace

bool Reading::is_number() const {
  return is_all_digits(text);
}

Lexicon::Lexicon(const std::vector<std::string>& built_ins, const Layout& layout) {
  for (const std::string& word : built_ins) {
    entries_[word].is_built_in = true;
  }
  learn(layout);
}

void Lexicon::learn(const Layout& layout) {
  std::erase_if(entries_, [](const auto& word) { return !word.second.is_built_in; });
  for (auto& [word, built_in] : entries_) {
    built_in = {.is_built_in = true};
  }
  std::vector<std::string_view> words;
  std::size_t capitals = 0;
  std::size_t small_letters = 0;
  for (std::size_t index = 0; index < layout.pieces.size(); ++index) {
    if (const std::string_view word = layout.spelling(index);
        layout.is_word(index) && !is_all_digits(word)) {
      words.push_back(word);
      capitals += std::ranges::count_if(word, is_capital);
      small_letters += std::ranges::count_if(word, is_small_letter);
    }
  }
  constexpr std::size_t kMajority = 6;
  case_ = capitals > kMajority * small_letters   ? Case::Upper
          : small_letters > kMajority * capitals ? Case::Lower
                                                 : Case::Mixed;
  for (const std::string_view word : words) {
    Entry& found = entries_[upper_case(word)];
    ++found.count;
    if (found.spelling.empty() && !looks_misread(word)) {
      found.spelling = word;
    }
  }
}

const Lexicon::Entry& Lexicon::entry(std::string_view word) const {
  static const Entry absent;
  const auto found = entries_.find(upper_case(word));
  return found != entries_.end() ? found->second : absent;
}

bool Lexicon::is_built_in(std::string_view word) const {
  return entry(word).is_built_in;
}

std::size_t Lexicon::count(std::string_view word) const {
  return entry(word).count;
}

bool Lexicon::is_known(std::string_view word) const {
  return is_built_in(word) || !entry(word).spelling.empty();
}

bool Lexicon::is_stranger(std::string_view word) const {
  return !is_built_in(word) && count(word) <= 1;
}

bool Lexicon::looks_misread(std::string_view word) const {
  const auto letter_follows_digit = [](char first, char second) {
    return is_digit(first) && is_letter(second);
  };
  // Only these letters are ever put for a character of the other case.
  const std::string_view intruders = case_ == Case::Upper   ? "lo"
                                     : case_ == Case::Lower ? "IOSBZ"
                                                            : "";
  const auto is_stray = [&](char c) {
    return case_ == Case::Upper ? is_small_letter(c) : is_capital(c);
  };
  const bool has_only_intruders = std::ranges::all_of(
      word, [&](char c) { return !is_stray(c) || intruders.find(c) != std::string_view::npos; });
  return std::ranges::adjacent_find(word, letter_follows_digit) != word.end() || ends_oddly(word) ||
         (has_only_intruders && word.find_first_of(intruders) != std::string_view::npos);
}

std::string Lexicon::evidence_for(std::string_view word) const {
  return is_built_in(word) ? fmt::format("{} is a word of the language", word)
                           : fmt::format("the program has {} elsewhere", word);
}

bool Lexicon::favours(std::string_view meant, std::string_view written) const {
  return is_built_in(meant) || !is_known(written) || count(meant) > count(written);
}

bool Lexicon::could_start_reading(const std::string& text) const {
  const std::string key = upper_case(text);
  const auto next = entries_.lower_bound(key);
  return is_all_digits(key) || (next != entries_.end() && next->first.starts_with(key));
}

void Lexicon::extend(const Attempt& attempt, std::string_view rest,
                     std::vector<Reading>& found) const {
  if (attempt.cost > kMostCost || !could_start_reading(attempt.text)) {
    return;
  }
  if (rest.empty()) {
    if (attempt.cost > 0 && (is_all_digits(attempt.text) || is_known(attempt.text))) {
      found.push_back({attempt.text, attempt.confusions, attempt.is_rare});
    }
    return;
  }
  Attempt unchanged = attempt;
  unchanged.text += rest[0];
  extend(unchanged, rest.substr(1), found);
  for (const auto& [seen, meant, is_rare] : kLetterConfusions) {
    if (rest.starts_with(seen)) {
      // The letter takes the case of the rest of its word, or else that of the text.
      const std::string others = attempt.text + std::string(rest.substr(seen.size()));
      const bool is_small = case_ == Case::Lower ||
                            (case_ == Case::Mixed && std::ranges::any_of(others, is_small_letter));
      const std::string letter = is_small ? lower_case(meant) : std::string(meant);
      extend({attempt.text + letter,
              fmt::format("{}{} was read as {}, ", attempt.confusions, letter, seen),
              attempt.cost + (is_rare ? 2 : 1), attempt.is_rare || is_rare},
             rest.substr(seen.size()), found);
    }
  }
}

std::vector<Reading> Lexicon::readings_of(std::string_view word) const {
  std::vector<Reading> found;
  if (word.size() <= kLongestWord) {
    extend({}, word, found);
  }
  if (!std::ranges::all_of(found, &Reading::is_rare)) {
    std::erase_if(found, [](const Reading& reading) { return reading.is_rare; });
  }
  for (Reading& reading : found) {
    reading.reason +=
        reading.is_number() ? "and a number fits here" : "and " + evidence_for(reading.text);
  }
  return found;
}

}  // namespace polysetl::mend
