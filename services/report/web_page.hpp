#pragma once

#include <string>
#include <string_view>

// What the pages that `compare` and `grade` write have in common. A page is one file, with its
// style inside it and no script.
namespace polysetl::report {

/// Any bytes as text in a page, or in one of its attributes.
std::string escape_html(std::string_view bytes);

/// `title` is text, and `body` is markup.
std::string web_page(std::string_view title, std::string_view body);
/// The markup with its style, which touches nothing else in the page that it is put in.
std::string web_fragment(std::string_view body);

}  // namespace polysetl::report
