#include "dialects/setlb/syntax/hints.hpp"

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::setlb {
namespace {

std::string replacing(std::string text, char wrong, char right) {
  std::ranges::replace(text, wrong, right);
  return text;
}

/// What a glyph that differs between notations means in this one, or "".
std::string_view doubtful_meaning(std::string_view glyph, Notation notation) {
  if (glyph == "≤" || glyph == "≥") {
    return notation == Notation::Card ? "a set brace" : "a bound of a range";
  }
  if (glyph == "≠") {
    return "a string quote";
  }
  if (glyph == "'") {
    return notation == Notation::CdcAscii ? "\"such that\"" : "a string quote";
  }
  if (glyph == "#") {
    return notation == Notation::CdcAscii ? "\"there exists\"" : "the number of elements";
  }
  return {};
}

}  // namespace

std::string describe_misprint(std::string_view text) {
  const std::string_view dot = text.ends_with('.') ? "." : "";
  const std::string word = upper_case(text.substr(0, text.size() - dot.size()));
  if (const std::string meant = replacing(word, '0', 'O'); meant != word && is_keyword(meant)) {
    return fmt::format("'{}' has a zero where {}{} has the letter O", text, meant, dot);
  }
  const std::string number = replacing(word, 'O', '0');
  if (number != word && word.size() > 1 && dot.empty() &&
      std::ranges::all_of(number, [](char c) { return is_digit(c) || c == '.' || c == 'B'; }) &&
      is_digit(number[0])) {
    return fmt::format("'{}' has the letter O where {} has a zero", text, number);
  }
  return {};
}

void add_transcription_hints(Diagnostic& error, const Scan& scan, Notation notation) {
  const Source& source = *error.span.source;
  const auto is_on_line = [&](Span span) {
    return source.line_number(span.begin) == source.line_number(error.span.begin);
  };
  for (const Token& token : scan.tokens) {
    if (is_word(token) && is_on_line(token.span)) {
      std::string misprint = describe_misprint(token.span.text());
      if (upper_case(misprint) == upper_case(error.message)) {
        return;
      }
      if (!misprint.empty()) {
        return error.notes.push_back({std::move(misprint)});
      }
    }
  }
  for (const auto* glyphs : {&scan.own_glyphs, &scan.borrowed_glyphs}) {
    for (const Span glyph : *glyphs) {
      const std::string_view meaning = doubtful_meaning(glyph.text(), notation);
      const bool is_at_fault = glyph.begin >= error.span.begin && glyph.begin <= error.span.end;
      if (!meaning.empty() && is_on_line(glyph) && (is_at_fault || !scan.borrowed_glyphs.empty())) {
        return error.notes.push_back(
            {fmt::format("the deck may mix notations: it is read as {}, in which {} is {}; "
                         "--notation chooses another",
                         balm::info_of(notation).name, glyph.text(), meaning)});
      }
    }
  }
}

}  // namespace polysetl::setlb
