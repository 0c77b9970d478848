#include "dialects/little/syntax/lexer.hpp"

#include <algorithm>

#include "balm/storage/word.hpp"
#include "core/source/text.hpp"
#include "core/syntax/scanner.hpp"
#include "core/value/number.hpp"

namespace polysetl::little {
namespace {

class Lexer {
 public:
  Lexer(const Source& source, Author author, Diagnostics& diagnostics)
      : scanner_(source), author_(author), diagnostics_(diagnostics) {}

  Scan run() {
    for (scanner_.start_token(); !scanner_.at_end(); scanner_.start_token()) {
      if (!at_label_before_stars() && scanner_.accept("/*")) {
        scanner_.skip_comment("*/", diagnostics_);
        scan_.comments.push_back(scanner_.span());
      } else {
        take_token();
      }
    }
    const Span last = scan_.tokens.empty() ? scanner_.span() : scan_.tokens.back().span;
    scan_.tokens.push_back({Tok::End, {last.source, last.end, last.end}});
    return std::move(scan_);
  }

 private:
  /// In `/L/**`, a label ends a macro's text, and no comment starts.
  [[nodiscard]] bool at_label_before_stars() const {
    const Tokens& tokens = scan_.tokens;
    return scanner_.rest().starts_with("/**") && tokens.size() >= 2 &&
           tokens.back().kind == Tok::Name && tokens.back().span.end == scanner_.span().begin &&
           is_sign(tokens[tokens.size() - 2], "/");
  }

  void add(Tok kind, std::string text, Value value = {}) {
    scan_.tokens.push_back({kind, scanner_.span(), std::move(text), std::move(value)});
  }

  void take_token() {
    const std::size_t errors = diagnostics_.error_count();
    const char first = scanner_.peek();
    if (is_letter(first)) {
      const std::string_view name = scanner_.take_while(is_name_character);
      add(Tok::Name, author_ == Author::Deck ? upper_case(name) : std::string(name));
    } else if (is_digit(first)) {
      take_number();
    } else if (first == '.' && is_letter(scanner_.peek(1))) {
      take_dotted_word();
    } else if (std::string_view("+-*/(),;=").find(first) != std::string_view::npos) {
      add(Tok::Sign, std::string(1, scanner_.advance()));
    } else if (!take_string("'") && !take_string("≠")) {
      scanner_.reject_character(diagnostics_);
      add(Tok::Invalid, "");
    }
    if (diagnostics_.error_count() > errors) {
      scan_.tokens.back().kind = Tok::Invalid;
    }
  }

  bool take_string(std::string_view quote) {
    if (!scanner_.accept(quote)) {
      return false;
    }
    const std::string text = scanner_.take_quoted(quote, diagnostics_);
    add(Tok::Literal, std::string(scanner_.span().text()), Value::string(text));
    return true;
  }

  void take_dotted_word() {
    scanner_.advance();
    std::string word = upper_case(scanner_.take_while(is_letter));
    if (!scanner_.accept(".")) {
      diagnostics_.error(scanner_.span(),
                         fmt::format("an operator needs a dot at each end, as in .{}.", word));
    }
    add(Tok::Dotted, std::move(word));
  }

  void take_number() {
    const std::string text = upper_case(scanner_.take_while(is_name_character));
    const int base = text.ends_with('B') ? 8 : 10;
    const std::string_view digits = std::string_view(text).substr(0, text.size() - (base == 8));
    const bool is_number =
        std::ranges::all_of(digits, [&](char c) { return digit_value(c) < base; });
    const Value number = is_number ? *integers::parse(digits, base) : Value::small(0);
    if (!is_number) {
      diagnostics_.error(scanner_.span(),
                         fmt::format("'{}' is not {} number", text, base == 8 ? "an octal" : "a"));
    } else if (!number.is_small() || std::cmp_greater(number.as_small(), cdc::kWordMask)) {
      diagnostics_.error(scanner_.span(), "this number does not fit in a word of 60 bits");
    }
    add(Tok::Literal, text, number);
  }

  syntax::Scanner scanner_;
  Author author_;
  Diagnostics& diagnostics_;
  Scan scan_;
};

}  // namespace

Scan scan_text(const Source& source, Author author, Diagnostics& diagnostics) {
  return Lexer(source, author, diagnostics).run();
}

std::string spelling_of(const Token& token) {
  return token.kind == Tok::Dotted ? '.' + token.text + '.' : token.text;
}

}  // namespace polysetl::little
