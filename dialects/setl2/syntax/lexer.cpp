#include <algorithm>

#include "compat/source_files.hpp"
#include "core/syntax/scanner.hpp"
#include "dialects/setl2/syntax/literals.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {
namespace {

/// `class`, `inherit`, `native` and `process` came late to the language, so older programs may use
/// them as names, and the parser knows them by their place.
Token word_token(std::string word, Span span) {
  const bool is_own = word == "body" || word == "lambda" || word == "self";
  return is_own ? Token{Tok::Keyword, span, std::move(word)} : common::shared_token(word, span);
}

class Lexer : syntax::Scanner {
 public:
  Lexer(const Source& source, Diagnostics& diagnostics, std::vector<Span>* comments)
      : Scanner(source), diagnostics_(diagnostics), comments_(comments) {}

  // What the scanning of literals needs.
  using Scanner::peek;
  char get() { return advance(); }

  Token next() {
    for (start_token(); accept("--"); start_token()) {
      skip_line();
      if (comments_ != nullptr) {
        comments_->push_back(span());
      }
    }
    if (at_end()) {
      return {Tok::End, span()};
    }
    if (is_letter(peek())) {
      std::string word = lower_case(take_while(is_name_character));
      return word_token(std::move(word), span());
    }
    if (is_digit(peek())) {
      return number();
    }
    return accept("\"") ? string() : symbol();
  }

 private:
  Token invalid(std::string message) {
    diagnostics_.error(span(), std::move(message));
    return {Tok::Invalid, span()};
  }

  Token number() {
    auto [value, error] = take_number(*this);
    const bool lacks_point = value.is_integer() && (peek() == 'e' || peek() == 'E') &&
                             is_digit(peek(peek(1) == '+' || peek(1) == '-' ? 2 : 1));
    if (lacks_point) {
      skip(2);
      take_while(is_digit);
      return invalid("a real needs a point with a digit on each side, as in 1.0e6");
    }
    return error.empty() ? Token{Tok::Literal, span(), {}, std::move(value)}
                         : invalid(std::move(error));
  }

  Token string() {
    std::string bytes;
    bool is_sound = true;
    while (true) {
      bytes += compat::original_bytes(
          source(), take_while([](char c) { return c != '"' && c != '\\' && c != '\n'; }));
      if (accept("\"")) {
        return is_sound ? Token{Tok::Literal, span(), {}, Value::string(bytes)}
                        : invalid(std::string(kBadEscape));
      }
      if (!accept("\\")) {
        const bool has_curly_quote = span().text().find("\u201D") != std::string_view::npos;
        return invalid(has_curly_quote
                           ? "this string ends with \u201D (U+201D), a curly double quote; "
                             "type \" in its place"
                           : "this string has no closing \" on its line");
      }
      const int byte = take_escape(*this);
      is_sound = is_sound && byte >= 0;
      bytes += static_cast<char>(byte);
    }
  }

  Token symbol() {
    if (accept("'")) {
      take_while([](char c) { return c != '\'' && c != '\n'; });
      accept("'");
      return invalid("a string is written between double quotes");
    }
    return common::take_shared_symbol(*this, diagnostics_);
  }

  Diagnostics& diagnostics_;
  std::vector<Span>* comments_;
};

}  // namespace

Tokens tokenize(const Source& source, Diagnostics& diagnostics, std::vector<Span>* comments) {
  Lexer lexer(source, diagnostics, comments);
  Tokens tokens;
  // Room that is never touched costs less than growing.
  constexpr std::size_t kUsualTokenBytes = 4;
  constexpr std::size_t kMostGuessed = 100'000;
  tokens.reserve(std::min(source.text().size() / kUsualTokenBytes, kMostGuessed));
  do {
    tokens.push_back(lexer.next());
  } while (tokens.back().kind != Tok::End);
  return tokens;
}

}  // namespace polysetl::setl2
