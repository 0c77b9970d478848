#include "compat/control_cards.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <string>

#include "core/source/text.hpp"

namespace polysetl::compat {
namespace {

/// A command, with its parameters in brackets or after a comma. Anything after them is a comment.
constexpr std::string_view kCdcCommand = R"([A-Z][A-Z0-9]{0,6}(\.|\([^;]*[.)]|,[^;]*\.)[^;]*)";
/// A job's name, and among its parameters a limit on time or central memory.
constexpr std::string_view kCdcJob =
    R"((JOB[,.]|\w+,(\w+,)*(T|CM)\d+[,.]|\w+\((\w+,)*CM\d{4,}[,)]).*)";
constexpr std::string_view kIbmCommand = R"(//(\*.*|[A-Z0-9.]* +(JOB|EXEC|DD)( .*)?))";
constexpr std::string_view kIbmContinuation = R"(// +\S.*)";

constexpr auto kCdcVerbs = std::to_array<std::string_view>(
    {"ACCOUNT", "ATTACH",  "BALM",   "BALMSTL", "CATALOG", "CHARGE", "COMMENT", "COPYBF",
     "COPYBR",  "COPYCF",  "COPYCR", "COPYSBF", "LDSET",   "LGO",    "LITTLE",  "NOREDUC",
     "REDUCE",  "REQUEST", "REWIND", "RFL",     "SETL",    "SETLA",  "SETLB",   "USER"});

/// A 7-8-9 punch ends a record, and a 6-7-8-9 punch ends the job.
constexpr auto kEndCards = std::to_array<std::string_view>(
    {"789", "6789", "EOR", "EOF", "EOI", "WEOR", "ENDOFRECORD", "ENDOFFILE"});

bool has_form(std::string_view card, std::string_view pattern) {
  return RE2::FullMatch(trim(card), RE2(pattern));
}

bool has_known_verb(std::string_view card) {
  return std::ranges::count(kCdcVerbs, card.substr(0, card.find_first_of(",(."))) > 0;
}

std::size_t count_ibm_cards(std::span<const std::string_view> cards) {
  const auto is_control = [](std::string_view card) {
    return has_form(card, kIbmCommand) || has_form(card, kIbmContinuation);
  };
  // A comment in the style of C++ could pass for a continuation, but not for a command.
  return !cards[0].starts_with("//*") && has_form(cards[0], kIbmCommand)
             ? std::ranges::find_if_not(cards, is_control) - cards.begin()
             : 0;
}

std::size_t count_cdc_cards(std::span<const std::string_view> cards) {
  const RE2 command(kCdcCommand);
  const auto after = std::ranges::find_if(cards, [&](std::string_view card) {
    return is_end_card(card) || !RE2::FullMatch(trim(card), command);
  });
  if (after == cards.begin()) {
    return 0;
  }
  if (after != cards.end() && is_end_card(*after)) {
    return after - cards.begin() + 1;
  }
  // With nothing to close them, only those that no program would start with can be told apart.
  const auto first_command = cards.begin() + (has_form(cards[0], kCdcJob) ? 1 : 0);
  return std::find_if_not(first_command, after, has_known_verb) - cards.begin();
}

}  // namespace

std::size_t count_control_cards(std::span<const std::string_view> cards) {
  if (cards.empty() || cards[0].empty() || cards[0].find(';') != std::string_view::npos) {
    return 0;
  }
  if (cards[0].starts_with("//")) {
    return count_ibm_cards(cards);
  }
  return cards[0][0] >= 'A' && cards[0][0] <= 'Z' ? count_cdc_cards(cards) : 0;
}

bool is_end_card(std::string_view card) {
  std::string word = upper_case(card);
  std::erase_if(word, [](char c) {
    return std::string_view(" -/*~()<>.").find(c) != std::string_view::npos;
  });
  return std::ranges::count(kEndCards, word) > 0;
}

}  // namespace polysetl::compat
