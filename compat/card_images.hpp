#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/source/source.hpp"

// A file may be the image of a deck of 80-column cards, with or without line ends. Two things in it
// are then no part of the program: the sequence fields of columns 73 to 80, and any job-control
// cards. They are taken out in such a way that all else keeps its line and column.
namespace polysetl::compat {

/// What is needed to put the program's text back on its cards.
struct CardLayout {
  struct Card {
    /// All its columns.
    std::string image;
    bool is_control = false;
  };

  /// One for each line of the text, or none if nothing was taken out.
  std::vector<Card> cards = {};
  /// The text must end by column 72.
  bool has_fields = false;
  /// The file has no line ends.
  bool is_unbroken = false;
};

struct CardReading {
  std::string text;
  CardLayout layout = {};
  /// About job-control cards, and about numbers that are repeated or out of order.
  std::vector<Remark> remarks = {};
};

/// Text that is no image of cards comes back as it is.
CardReading read_cards(std::string text);

/// The reverse of `read_cards`, for a text whose lines have been edited. A line that has outgrown
/// its card goes on to a new one, at one of the ascending offsets in `breaks`. Throws a
/// `SourceError` if it cannot be made to fit.
std::string punch_cards(std::string_view text, const CardLayout& layout,
                        std::span<const std::size_t> breaks);

}  // namespace polysetl::compat
