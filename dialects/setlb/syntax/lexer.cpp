#include <algorithm>
#include <array>

#include "balm/bit_strings.hpp"
#include "core/source/text.hpp"
#include "core/syntax/scanner.hpp"
#include "dialects/setlb/syntax/glyphs.hpp"
#include "dialects/setlb/syntax/hints.hpp"
#include "dialects/setlb/syntax/token.hpp"

namespace polysetl::setlb {
namespace {

/// Macros are marked with `+*` and `**`, so stars stay single until macros have been expanded.
/// `>=` and `->` may end a tuple, so only the parser can join them.
constexpr auto kSigns = std::to_array<std::string_view>(
    {"<=", "//", "<", ">", "=", "+", "-", "*", "/", "(", ")", "[", "]", ",", ";", ":"});

class Lexer {
 public:
  Lexer(const Source& source, Notation notation, Diagnostics& diagnostics)
      : scanner_(source), notation_(notation), diagnostics_(diagnostics) {}

  Scan run() {
    for (scanner_.start_token(); !scanner_.at_end(); scanner_.start_token()) {
      if (scanner_.accept("/*")) {
        scanner_.skip_comment("*/", diagnostics_);
        scan_.comments.push_back(scanner_.span());
      } else if (has_finished()) {
        scanner_.skip_line();
        diagnostics_.warning(scanner_.span(), "FINISH ends the deck, so this is not read");
        break;
      } else {
        take_token();
      }
    }
    const Span last = scan_.tokens.empty() ? scanner_.span() : scan_.tokens.back().span;
    scan_.tokens.push_back({Tok::End, {last.source, last.end, last.end}});
    return std::move(scan_);
  }

 private:
  [[nodiscard]] bool has_finished() const {
    const Tokens& tokens = scan_.tokens;
    const std::size_t count = tokens.size();
    return count >= 2 && is_sign(tokens[count - 1], ";") && is_word(tokens[count - 2], "FINISH") &&
           (count == 2 || is_sign(tokens[count - 3], ";"));
  }

  void add(Tok kind, std::string_view text, Value value = {}) {
    scan_.tokens.push_back({kind, scanner_.span(), std::string(text), std::move(value)});
  }

  void take_token() {
    const std::size_t errors = diagnostics_.error_count();
    if (is_letter(scanner_.peek())) {
      const std::string word = upper_case(take_name());
      add(scanner_.peek(1) != '.' && scanner_.accept(".") ? Tok::Dotted : Tok::Name, word);
    } else if (is_digit(scanner_.peek())) {
      take_number();
    } else if (scanner_.accept("..")) {
      scanner_.take_while([](char c) { return c == '.'; });
      diagnostics_.error(scanner_.span(), "SETLB has no '..'");
      add(Tok::Invalid, "");
    } else if (!take_sign() && !take_glyph()) {
      scanner_.reject_character(diagnostics_);
      add(Tok::Invalid, "");
    }
    if (diagnostics_.error_count() > errors) {
      scan_.tokens.back().kind = Tok::Invalid;
    }
  }

  std::string_view take_name() {
    return scanner_.take_while([&](char c) {
      return is_name_character(c) && (c != '_' || notation_ != Notation::CdcAscii);
    });
  }

  void take_number() {
    const std::string_view rest = scanner_.rest();
    const std::size_t bits = rest.find_first_not_of("01");
    if (bits != std::string_view::npos && (rest[bits] == 'B' || rest[bits] == 'b') &&
        !is_letter(scanner_.peek(bits + 1)) && !is_digit(scanner_.peek(bits + 1))) {
      scanner_.skip(bits + 1);
      return add(Tok::Literal, scanner_.span().text(),
                 cdc::make_bits(Value::string(rest.substr(0, bits))));
    }
    Value number = scanner_.take_decimal(diagnostics_, syntax::Scanner::BarePoint::MakesReal);
    if (is_letter(scanner_.peek())) {
      // Cards were punched tightly, as in `1EQ.X`, so a word may follow at once.
      const syntax::Scanner after_number = scanner_;
      const std::string word = upper_case(take_name());
      const bool is_dotted = scanner_.accept(".");
      const std::string misprint = describe_misprint(scanner_.span().text());
      if (misprint.empty() && (is_dotted || is_keyword(word))) {
        scanner_ = after_number;
      } else {
        diagnostics_.error(scanner_.span(), !misprint.empty()
                                                ? misprint
                                                : fmt::format("'{}' is neither a number nor a name",
                                                              scanner_.span().text()));
      }
    }
    add(Tok::Literal, scanner_.span().text(), std::move(number));
  }

  bool take_sign() {
    const auto* sign = std::ranges::find_if(
        kSigns, [&](std::string_view spelling) { return scanner_.accept(spelling); });
    if (sign != kSigns.end()) {
      add(Tok::Sign, *sign);
    }
    return sign != kSigns.end();
  }

  bool take_glyph() {
    const GlyphEntry* found = glyph_at(scanner_.rest(), notation_);
    if (found == nullptr) {
      return false;
    }
    scanner_.skip(found->spelling.size());
    // In `SHOW_ALL` it may as well be part of a name, so there it is no sign of a notation.
    if (found->spelling != "_" || !is_name_character(scanner_.peek())) {
      (found->belongs_to(notation_) ? scan_.own_glyphs : scan_.borrowed_glyphs)
          .push_back(scanner_.span());
    }
    if (found->meaning == kQuote) {
      const std::string text = scanner_.take_quoted(found->spelling, diagnostics_);
      add(Tok::Literal, "'" + text + "'", Value::string(text));
    } else {
      add(is_letter(found->meaning[0]) ? Tok::Dotted : Tok::Sign, found->meaning);
    }
    return true;
  }

  syntax::Scanner scanner_;
  Notation notation_;
  Diagnostics& diagnostics_;
  Scan scan_;
};

}  // namespace

Scan scan_deck(const Source& source, Notation notation, Diagnostics& diagnostics) {
  return Lexer(source, notation, diagnostics).run();
}

}  // namespace polysetl::setlb
