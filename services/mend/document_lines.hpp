#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace polysetl::mend {

/// A line of a scanned document, and what it looks like.
struct DocumentLine {
  enum class Kind : std::uint8_t {
    Blank,
    /// A page's heading or number.
    Heading,
    /// The mark with which Markdown opens or closes a listing.
    Fence,
    Prose,
    Code,
    Comment,
    /// It could stand in a listing or outside one, as a title or a lone `ELSE` could.
    Unclear,
  };

  Kind kind;
  /// Without any bars that only make it a row of a table.
  std::string text;
};

std::vector<DocumentLine> read_document(std::string_view document);

/// The text with a blank in place of each comment and string.
std::string without_remarks(std::string_view text);

}  // namespace polysetl::mend
