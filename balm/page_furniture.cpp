#include "balm/page_furniture.hpp"

#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"

namespace polysetl::cdc {
namespace {

/// Such as `SETL 172-2` or `-7-`.
bool is_page_heading(std::string_view line) {
  constexpr std::size_t kLongest = 30;
  return line.size() <= kLongest &&
         syntax::count_signs(line, {R"(^(setl[\s.-]*\d+\s*-\s*\d+|-\s*\d+\s*-|page\s+\d+)$)"}) > 0;
}

bool is_table_row(std::string_view line) {
  return line.size() > 2 && line.starts_with('|') && line.ends_with('|');
}

}  // namespace

void explain_page_furniture(const Source& source, Diagnostics& diagnostics) {
  diagnostics.amend([&](Diagnostic& error) {
    if (error.severity != Severity::Error || error.span.source != &source) {
      return;
    }
    const std::string_view line = trim(source.line(source.line_number(error.span.begin)));
    const auto begin = static_cast<std::uint32_t>(line.data() - source.text().data());
    const Span whole{&source, begin, begin + static_cast<std::uint32_t>(line.size())};
    if (is_page_heading(line)) {
      error = {.span = whole,
               .message = "this looks like the heading of a page, which is no part of the deck",
               .fixes = {{"Remove the heading", {{whole, ""}}}}};
    } else if (is_table_row(line) && error.span.text() == "|") {
      error = {.span = error.span,
               .message = "this looks like a row of a table, whose bars are no part of the deck"};
    }
  });
}

}  // namespace polysetl::cdc
