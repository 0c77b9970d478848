#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/dialect.hpp"
#include "core/syntax/scanner.hpp"
#include "core/syntax/token_stream.hpp"

// SETLB, BALM and LITTLE spell their tokens differently, but have the same kinds of token, the same
// comments, and statements that end with a semicolon. So their lexers and parsers share a base.
namespace polysetl::cdc {

/// A word's text is in capitals. `Dotted` is a word that is marked by dots, which its text lacks.
enum class Tok : std::uint8_t { End, Invalid, Name, Dotted, Literal, Sign };

using Token = syntax::Token<Tok>;
/// A lexer's last token is the `End`.
using Tokens = std::vector<Token>;

inline bool is_sign(const Token& token, std::string_view sign) {
  return token.kind == Tok::Sign && token.text == sign;
}

/// How an editor shows a token. `is_keyword` counts only for a name.
Lexeme::Class class_of(const Token& token, bool is_keyword);

class DeckLexer : protected syntax::Scanner {
 public:
  enum class Extent : std::uint8_t { Statement, All };

  DeckLexer(const Source& source, Diagnostics& diagnostics)
      : Scanner(source), diagnostics_(diagnostics) {}
  DeckLexer(const DeckLexer&) = delete;
  DeckLexer& operator=(const DeckLexer&) = delete;
  virtual ~DeckLexer() = default;

  /// A token at which an error was reported comes out as `Invalid`.
  Tokens take_tokens(Extent extent = Extent::All);
  [[nodiscard]] const std::vector<Span>& comments() const { return comments_; }
  std::vector<Span> take_comments() { return std::exchange(comments_, {}); }

 protected:
  /// Skips a comment if one is next, and says whether it did.
  virtual bool accept_comment();
  /// Reports a row of dots if one is next, and says whether it did.
  bool accept_ellipsis();
  /// Reads one token and calls `add`, or else reports an error.
  virtual void take_token() = 0;

  void add(Tok kind, std::string_view text, Value value = {}) {
    tokens_.push_back({kind, span(), std::string(text), std::move(value)});
  }
  [[nodiscard]] const Tokens& tokens() const { return tokens_; }
  [[nodiscard]] Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  Diagnostics& diagnostics_;
  Tokens tokens_;
  std::vector<Span> comments_;
};

class DeckParser : public syntax::TokenStream<Tok> {
 public:
  using TokenStream::TokenStream;

  [[nodiscard]] bool at_sign(std::string_view sign, std::size_t ahead = 0) const {
    return is_sign(peek(ahead), sign);
  }
  bool accept_sign(std::string_view sign) { return at_sign(sign) && accept(Tok::Sign); }

  void skip_statement() {
    skip_past([&] { return at_sign(";"); });
  }
  /// After an error in `parse`, parsing goes on at the next statement.
  template <class Parse>
  void recovering_at_semicolon(Parse parse) {
    recovering(parse, [&] { skip_statement(); });
  }
};

}  // namespace polysetl::cdc
