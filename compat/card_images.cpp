#include "compat/card_images.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"

namespace polysetl::compat {
namespace {

constexpr std::size_t kTextColumns = 72;
constexpr std::size_t kCardColumns = 80;

std::string_view field_of(std::string_view card) {
  card.remove_prefix(utf8::prefix(card, kTextColumns).size());
  return card.substr(0, card.find_last_not_of(' ') + 1);
}

/// A deck's name, a number, or both.
bool is_sequence_field(std::string_view field) {
  return field.size() <= kCardColumns - kTextColumns && std::ranges::all_of(field, [](char c) {
           return is_letter(c) || is_digit(c) || c == ' ' || c == '.' || c == '-';
         });
}

std::vector<std::string_view> cut_into_cards(std::string_view text) {
  std::vector<std::string_view> cards;
  while (!text.empty()) {
    cards.push_back(utf8::prefix(text, kCardColumns));
    text.remove_prefix(cards.back().size());
  }
  return cards;
}

/// Cards that were slipped into a deck later often have no number, so half of them are enough.
bool is_sequenced(const std::vector<std::string_view>& cards) {
  std::size_t punched = 0;
  std::size_t numbered = 0;
  std::size_t named_alike = 0;
  for (const std::string_view card : cards) {
    const std::string_view field = field_of(card);
    if (!is_sequence_field(field)) {
      return false;
    }
    punched += trim(card).empty() ? 0 : 1;
    numbered += !field.empty() && is_digit(field.back()) ? 1 : 0;
    named_alike += !field.empty() && field == field_of(cards[0]) ? 1 : 0;
  }
  return (numbered > 0 && (numbered == punched || (numbered > 1 && numbered * 2 >= punched))) ||
         (named_alike > 1 && named_alike == punched);
}

bool is_padded(const std::vector<std::string_view>& cards) {
  return cards.size() > 1 && utf8::width(cards.back()) == kCardColumns &&
         std::ranges::all_of(cards, [](std::string_view card) { return field_of(card).empty(); });
}

}  // namespace

std::string without_sequence_fields(std::string text) {
  std::vector<std::string_view> cards = lines_of(text);
  const bool is_unbroken = cards.size() == 1;
  if (is_unbroken) {
    cards = cut_into_cards(cards[0]);
  }
  if (!is_sequenced(cards) && !(is_unbroken && is_padded(cards))) {
    return text;
  }
  std::string lines;
  for (const std::string_view card : cards) {
    const std::string_view punched = utf8::prefix(card, kTextColumns);
    lines.append(punched.substr(0, punched.find_last_not_of(' ') + 1)) += '\n';
  }
  return lines;
}

}  // namespace polysetl::compat
