#include "services/report/web_page.hpp"

#include <fmt/core.h>

#include "driver/printable.hpp"

namespace polysetl::report {
namespace {

constexpr std::string_view kPageStyle =
#include "page.css.inc"
    ;

}  // namespace

std::string escape_html(std::string_view bytes) {
  std::string html;
  for (const char c : driver::printable(bytes, true)) {
    const bool is_special = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    html += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return html;
}

std::string web_fragment(std::string_view body) {
  return fmt::format("<style>{}</style>\n<div class=\"polysetl\">{}</div>", kPageStyle, body);
}

std::string web_page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body class="polysetl">
{}</body>
</html>
)",
                     escape_html(title), kPageStyle, body);
}

}  // namespace polysetl::report
