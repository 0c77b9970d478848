#include <algorithm>
#include <array>

#include "balm/bit_strings.hpp"
#include "core/source/text.hpp"
#include "dialects/setlb/syntax/glyphs.hpp"
#include "dialects/setlb/syntax/hints.hpp"
#include "dialects/setlb/syntax/token.hpp"

namespace polysetl::setlb {
namespace {

/// Macros are marked with `+*` and `**`, so stars stay single until macros have been expanded.
/// `>=` and `->` may end a tuple, so only the parser can join them.
constexpr auto kSigns = std::to_array<std::string_view>(
    {"<=", "//", "<", ">", "=", "+", "-", "*", "/", "(", ")", "[", "]", ",", ";", ":"});

class Lexer final : cdc::DeckLexer {
 public:
  Lexer(const Source& source, Notation notation, Diagnostics& diagnostics)
      : DeckLexer(source, diagnostics), notation_(notation) {}

  Scan run() {
    scan_.tokens = take_tokens();
    scan_.comments = comments();
    return std::move(scan_);
  }

 private:
  [[nodiscard]] bool has_finished() const {
    const Tokens& tokens = this->tokens();
    const std::size_t count = tokens.size();
    return count >= 2 && is_sign(tokens[count - 1], ";") && is_word(tokens[count - 2], "FINISH") &&
           (count == 2 || is_sign(tokens[count - 3], ";"));
  }

  void take_token() override {
    if (has_finished()) {
      skip_line();
      diagnostics().warning(span(), "FINISH ends the deck, so this is not read");
      skip(rest().size());
    } else if (is_letter(peek())) {
      const std::string word = upper_case(take_name());
      add(peek(1) != '.' && accept(".") ? Tok::Dotted : Tok::Name, word);
    } else if (is_digit(peek())) {
      take_number();
    } else if (accept_ellipsis()) {
      return;
    } else if (accept("..")) {
      diagnostics().error(span(), "SETLB has no '..'");
    } else if (!take_sign() && !take_glyph()) {
      reject_character(diagnostics());
    }
  }

  std::string_view take_name() {
    return take_while([&](char c) {
      return is_name_character(c) && (c != '_' || notation_ != Notation::CdcAscii);
    });
  }

  void take_number() {
    const std::string_view digits = rest();
    const std::size_t bits = digits.find_first_not_of("01");
    if (bits != std::string_view::npos && (digits[bits] == 'B' || digits[bits] == 'b') &&
        !is_letter(peek(bits + 1)) && !is_digit(peek(bits + 1))) {
      skip(bits + 1);
      return add(Tok::Literal, span().text(),
                 cdc::make_bits(Value::string(digits.substr(0, bits))));
    }
    Value number = take_decimal(diagnostics(), BarePoint::MakesReal);
    if (is_letter(peek())) {
      // Cards were punched tightly, as in `1EQ.X`, so a word may follow at once.
      const Scanner after_number = static_cast<Scanner&>(*this);
      const std::string word = upper_case(take_name());
      const bool is_dotted = accept(".");
      const std::string misprint = describe_misprint(span().text());
      if (misprint.empty() && (is_dotted || is_keyword(word))) {
        static_cast<Scanner&>(*this) = after_number;
      } else {
        diagnostics().error(
            span(), !misprint.empty()
                        ? misprint
                        : fmt::format("'{}' is neither a number nor a name", span().text()));
      }
    }
    add(Tok::Literal, span().text(), std::move(number));
  }

  bool take_sign() {
    const auto* sign =
        std::ranges::find_if(kSigns, [&](std::string_view spelling) { return accept(spelling); });
    if (sign != kSigns.end()) {
      add(Tok::Sign, *sign);
    }
    return sign != kSigns.end();
  }

  bool take_glyph() {
    const GlyphEntry* found = glyph_at(rest(), notation_);
    if (found == nullptr) {
      return false;
    }
    skip(found->spelling.size());
    // In `SHOW_ALL` it may as well be part of a name, so there it is no sign of a notation.
    if (found->spelling != "_" || !is_name_character(peek())) {
      (found->belongs_to(notation_) ? scan_.own_glyphs : scan_.borrowed_glyphs).push_back(span());
    }
    if (found->meaning == kQuote) {
      const std::string text = take_quoted(found->spelling, diagnostics());
      add(Tok::Literal, "'" + text + "'", Value::string(text));
    } else {
      add(is_letter(found->meaning[0]) ? Tok::Dotted : Tok::Sign, found->meaning);
    }
    return true;
  }

  Notation notation_;
  Scan scan_;
};

}  // namespace

Scan scan_deck(const Source& source, Notation notation, Diagnostics& diagnostics) {
  return Lexer(source, notation, diagnostics).run();
}

}  // namespace polysetl::setlb
