#include "compat/card_images.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <charconv>
#include <map>

#include "compat/control_cards.hpp"
#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"

namespace polysetl::compat {
namespace {

constexpr std::size_t kTextColumns = 72;
constexpr std::size_t kCardColumns = 80;

std::string_view without_last_blanks(std::string_view text) {
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

std::string_view text_columns_of(std::string_view card) {
  return utf8::prefix(card, kTextColumns);
}

std::string_view field_of(std::string_view card) {
  return without_last_blanks(card.substr(text_columns_of(card).size()));
}

std::size_t count_columns(std::string_view text) {
  return text.size() - std::ranges::count_if(text, utf8::is_continuation);
}

std::string padded(std::string text, std::size_t columns) {
  text.append(columns - std::min(columns, count_columns(text)), ' ');
  return text;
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
bool is_sequenced(std::span<const std::string_view> cards) {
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

bool is_padded(std::span<const std::string_view> cards) {
  return cards.size() > 1 && utf8::width(cards.back()) == kCardColumns &&
         std::ranges::all_of(cards, [](std::string_view card) { return field_of(card).empty(); });
}

struct NumberedCard {
  std::uint32_t line;
  std::string_view field;
  std::uint32_t number;
};

/// The cards of each deck name, since a correction or a routine may have a name of its own.
std::map<std::string_view, std::vector<NumberedCard>> numbered_cards(const CardLayout& layout) {
  std::map<std::string_view, std::vector<NumberedCard>> by_name;
  for (std::uint32_t index = 0; index < layout.cards.size(); ++index) {
    const std::string_view field = trim(field_of(layout.cards[index].image));
    const std::size_t name_length = field.find_last_not_of("0123456789") + 1;
    if (!layout.cards[index].is_control && name_length < field.size()) {
      NumberedCard card{index + 1, field, 0};
      std::from_chars(field.data() + name_length, field.data() + field.size(), card.number);
      by_name[trim(field.substr(0, name_length))].push_back(card);
    }
  }
  return by_name;
}

/// A field such as PART2 is a name rather than a number if it stays the same on most cards.
bool are_counted(std::span<const NumberedCard> cards) {
  std::size_t repeats = 0;
  for (std::size_t index = 1; index < cards.size(); ++index) {
    repeats += cards[index].number == cards[index - 1].number ? 1 : 0;
  }
  return repeats * 2 < cards.size();
}

void check_sequence(std::span<const NumberedCard> cards, std::vector<Remark>& remarks) {
  std::map<std::uint32_t, std::uint32_t> line_of_number = {{cards[0].number, cards[0].line}};
  for (std::size_t index = 1; index < cards.size(); ++index) {
    const NumberedCard& card = cards[index];
    const NumberedCard& before = cards[index - 1];
    // Decks that were numbered one by one and then joined each start from the same number.
    const bool starts_again = card.number == cards[0].number && card.number < before.number &&
                              index + 1 < cards.size() && cards[index + 1].number <= before.number;
    if (starts_again) {
      line_of_number.clear();
    }
    if (const auto [first, is_new] = line_of_number.emplace(card.number, card.line); !is_new) {
      remarks.push_back({card.line, fmt::format("this card has the same sequence number, {}, as "
                                                "the one on line {}",
                                                card.field, first->second)});
    } else if (card.number < before.number && !starts_again) {
      remarks.push_back({card.line, fmt::format("the cards are out of order: {} comes after {}",
                                                card.field, before.field)});
    }
  }
}

std::vector<Remark> remarks_on(const CardLayout& layout, std::size_t control_cards) {
  std::vector<Remark> remarks;
  if (control_cards > 0) {
    remarks.push_back({1, fmt::format("skipping {} before the deck, starting with '{}'",
                                      count_of(control_cards, "job-control card"),
                                      trim(text_columns_of(layout.cards[0].image)))});
  }
  if (layout.has_fields) {
    for (const auto& [name, cards] : numbered_cards(layout)) {
      if (are_counted(cards)) {
        check_sequence(cards, remarks);
      }
    }
  }
  return remarks;
}

/// Cuts a line of `text` into pieces that each fit on a card.
std::vector<std::string_view> wrap_line(std::string_view line, std::string_view text,
                                        std::span<const std::size_t> breaks) {
  std::vector<std::string_view> pieces;
  while (count_columns(line) > kTextColumns) {
    const std::size_t start = line.data() - text.data();
    const auto beyond = std::ranges::upper_bound(breaks, start + text_columns_of(line).size());
    if (beyond == breaks.begin() || *std::prev(beyond) <= start) {
      throw SourceError(fmt::format("this does not fit in a card's 72 columns: {}", line));
    }
    const std::size_t length = *std::prev(beyond) - start;
    pieces.push_back(without_last_blanks(line.substr(0, length)));
    line.remove_prefix(length);
  }
  pieces.push_back(line);
  return pieces;
}

/// A card that is added has no number, but it does have the deck's name if that is all they have.
std::vector<std::string> punch_line(std::span<const std::string_view> pieces,
                                    std::string_view image) {
  const std::string_view columns = text_columns_of(image);
  const std::string_view margin = image.substr(columns.size());
  const bool was_padded = columns.ends_with(' ') || !margin.empty();
  const bool is_numbered = !field_of(image).empty() && is_digit(field_of(image).back());
  std::vector<std::string> cards;
  for (const std::string_view piece : pieces) {
    const bool has_margin = was_padded && (cards.empty() || !is_numbered);
    cards.push_back(has_margin ? padded(std::string(piece), count_columns(columns)).append(margin)
                               : std::string(piece));
  }
  return cards;
}

}  // namespace

CardReading read_cards(std::string text) {
  std::vector<std::string_view> cards = lines_of(text);
  CardLayout layout{.is_unbroken = cards.size() == 1};
  if (layout.is_unbroken) {
    cards = cut_into_cards(cards[0]);
  }
  const std::size_t first = count_control_cards(cards);
  std::size_t end = cards.size();
  while (first > 0 && end > first &&
         (is_end_card(cards[end - 1]) || trim(cards[end - 1]).empty())) {
    --end;
  }
  layout.has_fields = is_sequenced(std::span(cards).subspan(first, end - first)) ||
                      (layout.is_unbroken && is_padded(cards));
  if (!layout.has_fields && (first == 0 || layout.is_unbroken)) {
    return {std::move(text)};
  }
  std::string lines;
  for (std::size_t index = 0; index < cards.size(); ++index) {
    const std::string_view card = cards[index];
    const bool is_control = index < first || index >= end;
    layout.cards.push_back({std::string(card), is_control});
    if (!is_control) {
      lines += layout.has_fields ? without_last_blanks(text_columns_of(card)) : card;
    }
    lines += '\n';
  }
  std::vector<Remark> remarks = remarks_on(layout, first);
  return {std::move(lines), std::move(layout), std::move(remarks)};
}

std::string punch_cards(std::string_view text, const CardLayout& layout,
                        std::span<const std::size_t> breaks) {
  if (layout.cards.empty()) {
    return std::string(text);
  }
  const std::vector<std::string_view> lines = lines_of(text);
  assert(lines.size() == layout.cards.size());
  std::string file;
  const auto add = [&](std::string card) {
    file += layout.is_unbroken ? padded(std::move(card), kCardColumns) : card + '\n';
  };
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const auto& [image, is_control] = layout.cards[index];
    if (is_control || !layout.has_fields) {
      add(is_control ? image : std::string(lines[index]));
    } else {
      std::ranges::for_each(punch_line(wrap_line(lines[index], text, breaks), image), add);
    }
  }
  return file;
}

}  // namespace polysetl::compat
