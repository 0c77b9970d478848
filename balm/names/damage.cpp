#include "balm/names/damage.hpp"

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::cdc {
namespace {

/// Takes the next word off the front of `text`, with whatever comes before it.
std::string take_word(std::string_view& text) {
  const auto* start = std::ranges::find_if(text, is_letter);
  const auto* end = std::find_if_not(start, text.end(), is_name_character);
  text = {end, text.end()};
  return upper_case({start, end});
}

}  // namespace

Damage::Damage(Diagnostics& syntax_errors) : exists_(syntax_errors.has_errors()) {
  std::size_t placed = 0;
  syntax_errors.amend([&](const Diagnostic& found) {
    if (found.severity == Severity::Error && found.span.source != nullptr) {
      note_statement(found.span);
      ++placed;
    }
  });
  is_everywhere_ = placed < syntax_errors.error_count();
}

void Damage::note_statement(Span error) {
  const std::string_view text = error.source->text();
  const std::size_t begin = text.substr(0, error.begin).rfind(';') + 1;
  const bool is_open_comment = error.text().starts_with("/*");
  const std::size_t last = error.text() == ";" ? error.begin : error.end;
  const std::size_t end = is_open_comment ? text.size() : text.find(';', last);
  for (std::string_view rest = text.substr(begin, end - begin); !rest.empty();) {
    words_.insert(take_word(rest));
  }
}

bool Damage::may_explain(Span place) const {
  std::string_view text = place.text();
  return exists_ && (is_everywhere_ || place.expansion != 0 || words_.contains(take_word(text)));
}

}  // namespace polysetl::cdc
