#pragma once

#include <string_view>

// The lines that a page has besides its text. Programs, documents and printouts all carry them.
namespace polysetl::mend {

/// A running heading such as `SETL 141-7`, a line that ends in `PAGE 3`, or a page number between
/// dashes.
bool is_page_heading(std::string_view line);
/// A small number alone. It may be that of a page, or it may belong to the text.
bool is_bare_number(std::string_view line);
/// The line with which Markdown opens or closes a listing.
bool is_fence(std::string_view line);

}  // namespace polysetl::mend
