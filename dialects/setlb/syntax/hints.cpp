#include "dialects/setlb/syntax/hints.hpp"

#include <algorithm>
#include <array>

#include "balm/page_furniture.hpp"
#include "core/analysis/hints.hpp"
#include "core/analysis/slips.hpp"
#include "core/source/text.hpp"
#include "dialects/setlb/syntax/glyphs.hpp"

namespace polysetl::setlb {
namespace {

/// The first row that matches an error is the one that counts.
constexpr auto kHabits = std::to_array<analysis::Hint>({
    {R"(^(\s*)(?:--|//|#|\$|%|\*)\s+(.*?)\s*$)", "a comment is written /* like this */",
     R"(\1/* \2 */)"},
    {R"((;\s*)(?:--|//|#|\$|%)\s+(.*?)\s*$)", "a comment is written /* like this */",
     R"(\1/* \2 */)"},
    {R"((\w+)\s*([-+*/]):?=)", R"(SETLB has no short form for \1 = \1 \2 ...)", R"(\1 = \1 \2)"},
    {":=", "assignment is written =", "="},
    {R"(\s*==\s*)", "equality is written EQ.", " EQ. "},
    {R"(\s*(?:!=|~=)\s*)", "inequality is written NE.", " NE. "},
    {R"(([\w)])\s*(?:<>|≠)\s+)", "inequality is written NE.", R"(\1 NE. )"},
    {R"(\s*\.(EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.\s*)",
     R"(a word has a dot only at its end, as in \1.)", R"( \1. )"},
    {R"(\s*&&\s*)", "\"and\" is written AND.", " AND. "},
    {R"(\s*\|\|\s*)", "\"or\" is written OR., and + joins strings", " OR. "},
    {R"(\bMOD\b\.?|%)", "the remainder is written //", "//"},
    {R"(\bDIV\b\.?)", "/ divides integers, and drops the fraction", "/"},
    {R"(([\w)]\s*)\^)", "a power is written **", R"(\1**)"},
    {R"(([{≤@])\s*([^,.{≤@]+?)\s*\.\.+\s*([^}≥\\]+?)\s*([}≥\\]))",
     "a set of consecutive integers is made with a range, as in {I, 1<=I<=5}",
     R"(\1I, \2<=I<=\3\4)"},
    {R"((\w+)\s*(?:IN\.?|∈|→|=)\s*\[?(\w+)\s*\.\.+\s*(\w+)\]?)", R"(a range is written \2<=\1<=\3)",
     R"(\2<=\1<=\3)"},
    {R"((\w\s*\(\s*\w+)\s*\.\.+)", "a section is written T(FIRST:COUNT), or T(FIRST:) to the end"},
    {R"(([{≤@]\s*[^|↑{≤@,]+?)\s*[|↑]\s*(\w+\s*(?:IN\b|∈|→|->)))",
     "a comma comes before the iterator, as in {X*X, X IN. S | X GT. 0}", R"(\1, \2)"},
    {R"(((?:[=(,.]|\bPRINT|\bIN)\s*)\[([^\[\]:]*)\])", "a tuple is written <1, 2, 3>", R"(\1<\2>)"},
    {R"(\{([^{}()]*\)))", "this '{' is closed by ')'; is it a misread '('?", R"((\1)"},
    {R"(\bEL(?:SE?)?IF\b)", "a chain of conditions goes on with ELSE IF", "ELSE IF"},
    {R"(^(\s*)(?:PROCEDURE|PROC|SUBROUTINE|SUBR)\s+(\w+))",
     "a subroutine is defined with DEFINE, and a function with DEFINEF", R"(\1DEFINE \2)"},
    {R"(^(\s*)(?:FUNCTION|FNCT|DEF)\s+(\w+))",
     "a function is defined with DEFINEF, and a subroutine with DEFINE", R"(\1DEFINEF \2)"},
    {R"(\bCALL\s+(\w+))", "a subroutine is called by its name alone", R"(\1)"},
    {R"(^\s*PROGRAM\s+\w+)", "a deck has no heading, and starts with its first statement"},
    {R"(\b(PRINT)\.?\s*\(((?:[^(),]|\([^()]*\))*,.*)\)\s*;)",
     "the items of PRINT. have no brackets around them", R"(\1. \2;)"},
});

constexpr auto kAssignmentHabits = std::to_array<analysis::Hint>({
    {R"((\w+)\s*\[([^\[\]]+)\](\s*=))", "one component or image is written T(I)", R"(\1(\2)\3)"},
    {R"((\w+)\s*\[([^\[\]]+,[^\[\]]+)\])", "an image is written F(X, Y)", R"(\1(\2))"},
});

constexpr std::string_view kSizeAdvice = "the number of elements is NELT. X";
constexpr std::string_view kEnderAdvice = "a statement ends with END; or a bare ;";
constexpr std::string_view kPrintAdvice = "output is written PRINT. A, B;";

constexpr auto kForeignNames = std::to_array<cdc::ForeignName>({
    {"MOD", "the remainder is written A // B"},
    {"LEN", kSizeAdvice},
    {"LENGTH", kSizeAdvice},
    {"SIZE", kSizeAdvice},
    {"CARD", kSizeAdvice},
    {"SQRT", "a square root is written X ** 0.5"},
    {"RANGE", "a range is written 1<=I<=N"},
    {"BREAK", "QUIT; leaves a loop"},
    {"STOP", "EXIT; ends the run"},
    {"HALT", "EXIT; ends the run"},
    {"PASS", "NOOP; does nothing"},
    {"ENDIF", kEnderAdvice},
    {"ENDWHILE", kEnderAdvice},
    {"FI", kEnderAdvice},
    {"ELSIF", "a chain of conditions goes on with ELSE IF"},
    {"ELSEIF", "a chain of conditions goes on with ELSE IF"},
    {"ELIF", "a chain of conditions goes on with ELSE IF"},
    {"WRITE", kPrintAdvice},
    {"WRITELN", kPrintAdvice},
    {"PRINTLN", kPrintAdvice},
    {"PRINTF", kPrintAdvice},
    {"INPUT", "input is read with READ. X;"},
});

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

/// In a scanned page, the arrow for "size" often comes out as a plus sign. SETLB has no prefix
/// plus, so an error at one is likely to be that.
bool hint_at_size_sign(Diagnostic& error, Notation notation) {
  if (error.span.text() != "+") {
    return false;
  }
  const std::string size(usual_spelling("NELT", notation));
  error.notes.push_back({fmt::format(
      "is this a misread ↓? The number of elements is written {}X here, or NELT. X", size)});
  error.fixes.push_back({fmt::format("Change '+' to '{}'", size), {{error.span, size}}});
  return true;
}

/// The lexer's error covers the rest of the line. The string most likely ends before what closes
/// the statement.
bool hint_at_open_string(Diagnostic& error, const Scan& scan, Notation notation) {
  const std::string_view text = error.span.text();
  const GlyphEntry* quote = glyph_at(text, notation);
  const auto token = std::ranges::find(scan.tokens, error.span, &Token::span);
  if (quote == nullptr || quote->meaning != kQuote || token == scan.tokens.end() ||
      token->kind != Tok::Invalid) {
    return false;
  }
  const std::string_view statement = text.substr(0, text.find(';'));
  const auto end =
      error.span.begin + static_cast<std::uint32_t>(statement.find_last_not_of(" )>") + 1);
  error.fixes.push_back(
      {"Close the string", {{{error.span.source, end, end}, std::string(quote->spelling)}}});
  return true;
}

bool are_on_one_line(Span one, Span other) {
  return one.source->line_number(one.begin) == other.source->line_number(other.begin);
}

/// Yields whether a word on the error's line has a zero for a letter O.
bool hint_at_misprint(Diagnostic& error, const Scan& scan) {
  for (const Token& token : scan.tokens) {
    const bool is_suspect = is_word(token) && token.text.find('0') != std::string::npos &&
                            are_on_one_line(token.span, error.span);
    const std::string misprint = is_suspect ? describe_misprint(token.span.text()) : "";
    if (!misprint.empty()) {
      if (upper_case(misprint) != upper_case(error.message)) {
        error.notes.push_back({misprint});
      }
      error.fixes = {misprint_fix(token.span)};
      return true;
    }
  }
  return false;
}

void hint_at_notation(Diagnostic& error, const Scan& scan, Notation notation) {
  for (const auto* glyphs : {&scan.own_glyphs, &scan.borrowed_glyphs}) {
    for (const Span glyph : *glyphs) {
      const std::string_view meaning = doubtful_meaning(glyph.text(), notation);
      // Where a string is out of place, its quote is not to blame.
      const bool is_at_fault = glyph.begin >= error.span.begin && glyph.begin <= error.span.end &&
                               glyph_at(glyph.text(), notation)->meaning != kQuote;
      if (!meaning.empty() && (is_at_fault || !scan.borrowed_glyphs.empty()) &&
          are_on_one_line(glyph, error.span)) {
        return error.notes.push_back(
            {fmt::format("the deck may mix notations: it is read as {}, in which {} is {}; "
                         "--notation chooses another",
                         cdc::info_of(notation).name, glyph.text(), meaning)});
      }
    }
  }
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

Fix misprint_fix(Span word) {
  return analysis::respelling(word, replacing(std::string(word.text()), '0', 'O'));
}

std::span<const cdc::ForeignName> foreign_names() {
  return kForeignNames;
}

void add_syntax_hints(const Scan& scan, Notation notation, Diagnostics& diagnostics) {
  const Source& source = *scan.tokens.back().span.source;
  analysis::add_hints(kHabits, source, diagnostics);
  diagnostics.amend([&](Diagnostic& error) {
    if (error.severity != Severity::Error || error.span.source != &source ||
        hint_at_misprint(error, scan) || !error.fixes.empty()) {
      return;
    }
    const bool is_explained =
        hint_at_size_sign(error, notation) || hint_at_open_string(error, scan, notation);
    if (!is_explained || !scan.borrowed_glyphs.empty()) {
      hint_at_notation(error, scan, notation);
    }
  });
  cdc::explain_page_furniture(source, diagnostics);
}

void add_assignment_hints(const Source& source, Diagnostics& diagnostics) {
  analysis::add_hints(kAssignmentHabits, source, diagnostics);
}

}  // namespace polysetl::setlb
