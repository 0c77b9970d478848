#pragma once

#include <cstddef>
#include <span>
#include <string_view>

// A deck that was saved whole starts with the cards that told the operating system what to run.
// On a CDC machine those are a job card and commands such as `ATTACH(SETLB)`, closed by an
// end-of-record card. On an IBM machine they start with `//`. Every source passes through here, so
// the tests are strict enough that no program's own first lines can meet them.
namespace polysetl::compat {

/// How many of the first cards are for the operating system.
std::size_t count_control_cards(std::span<const std::string_view> cards);

/// Whether this is how a transcription writes the card that ends a record or a job.
bool is_end_card(std::string_view card);

}  // namespace polysetl::compat
