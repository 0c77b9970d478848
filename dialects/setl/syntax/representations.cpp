#include "core/source/text.hpp"
#include "dialects/setl/syntax/parser.hpp"

// The grammar of `repr`, from section 8.1 of the book. Its words are not reserved, so they are
// known by their text.
namespace polysetl::setl {
namespace {

/// Its tokens are those after `repr`, up to and including the `end`.
class RepresentationChecker : syntax::TokenStream<Tok> {
 public:
  using TokenStream::TokenStream;

  void check() {
    while (!at(Tok::End) && !at(Tok::EndWord)) {
      recovering([&] { take_declaration(); },
                 [&] { skip_past([&] { return at(Tok::Semicolon); }); });
    }
  }

 private:
  [[nodiscard]] bool at_word(std::size_t ahead = 0) const {
    const std::string& text = peek(ahead).text;
    return !at(Tok::EndWord, ahead) && !text.empty() &&
           (is_letter(text.front()) || (at(Tok::Operator, ahead) && text.front() == '.'));
  }

  void take_word(std::string_view wanted) {
    if (!at_word()) {
      fail_expecting(wanted);
    }
    next();
  }

  void take_declaration() {
    if (accept(Tok::Semicolon)) {
      return;
    }
    const bool is_plex = at_text("base", 1) && accept_text("plex");
    if (at_word(1) && (at_text("base") || at_text("mode"))) {
      next();
    }
    do {
      take_word("a name");
    } while (accept(Tok::Comma));
    if (!is_plex) {
      expect(Tok::Colon, "':' and a mode");
      take_mode();
    }
    expect(Tok::Semicolon, "';'");
  }

  /// Takes from `least` to `most` modes in parentheses. The lexer makes one token of `(*)`.
  void take_modes(std::size_t least, std::size_t most) {
    if (accept_text("(*)")) {
      return;
    }
    expect(Tok::LeftParen, "'(' and a mode");
    if (least > 0 || !at(Tok::RightParen)) {
      do {
        take_mode();
      } while (--most > 0 && accept(Tok::Comma));
    }
    expect(Tok::RightParen, "')'");
  }

  [[nodiscard]] bool at_modes() const { return at(Tok::LeftParen) || at_text("(*)"); }

  void take_optional_mode() {
    if (at_word() || at_text("*")) {
      take_mode();
    }
  }

  /// Takes `(n)`, or `(m .. n)`, if a parenthesis is next.
  void take_optional_numbers(bool is_range) {
    if (accept(Tok::LeftParen)) {
      expect(Tok::Literal, "an integer");
      if (is_range) {
        expect(Tok::Dots, "'..'");
        expect(Tok::Literal, "an integer");
      }
      expect(Tok::RightParen, "')'");
    }
  }

  void take_mode() {
    nested([&] {
      take_unnested_mode();
      return true;
    });
  }

  void take_unnested_mode() {
    const bool is_based =
        at_word(1) && (accept_text("local") || accept_text("remote") || accept_text("sparse"));
    if (accept_text("map") || accept_text("mmap") || accept_text("smap")) {
      take_modes(1, 1);
      take_optional_mode();
    } else if (accept_text("set")) {
      if (is_based || at_modes()) {
        take_modes(1, 1);
      }
    } else if (is_based) {
      fail_expecting("'set', 'map', 'mmap' or 'smap'");
    } else if (accept_text("integer")) {
      take_optional_numbers(true);
    } else if (accept_text("tuple")) {
      if (at_modes()) {
        take_modes(1, SIZE_MAX);
        take_optional_numbers(false);
      }
    } else if (accept(Tok::Procedure)) {
      if (at_modes()) {
        take_modes(0, SIZE_MAX);
      }
      take_optional_mode();
    } else if (accept_text("op")) {
      take_modes(1, 2);
      take_mode();
    } else if (!accept_text("*")) {
      take_word(accept_text("elmt") ? "the name of a base" : "a mode, such as 'set(integer)'");
    }
  }
};

}  // namespace

void check_representations(Tokens tokens, Diagnostics& diagnostics) {
  Diagnostics faults;
  RepresentationChecker(std::move(tokens), faults).check();
  for (Diagnostic& fault : faults.take()) {
    fault.severity = Severity::Warning;
    fault.notes.push_back({"a repr changes no result, so the program runs without it"});
    diagnostics.add(std::move(fault));
  }
}

}  // namespace polysetl::setl
