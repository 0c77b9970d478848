#pragma once

#include <cstdint>
#include <vector>

#include "core/syntax/scanner.hpp"
#include "core/syntax/token_stream.hpp"

namespace polysetl::balm {

/// A sign is one character. The reader joins neighbours that spell an operator, such as `**`.
enum class Tok : std::uint8_t { End, Invalid, Word, Sign, Literal };

using Token = syntax::Token<Tok>;
using TokenStream = syntax::TokenStream<Tok>;

inline bool is_sign(const Token& token, std::string_view sign) {
  return token.kind == Tok::Sign && token.text == sign;
}

/// Cuts a source into commands, one at a time.
class Lexer {
 public:
  /// `start` is the offset at which some command starts.
  explicit Lexer(const Source& source, std::size_t start = 0) : scanner_(source) {
    scanner_.skip(start);
  }

  /// The tokens up to and including the next `;`, and then an `End`.
  std::vector<Token> next_command(Diagnostics& diagnostics);
  /// All that are left, and then an `End`.
  std::vector<Token> remaining_tokens(Diagnostics& diagnostics);
  [[nodiscard]] const std::vector<Span>& comments() const { return comments_; }

 private:
  bool skip_comment(Diagnostics& diagnostics);
  Token take_token(Diagnostics& diagnostics);

  syntax::Scanner scanner_;
  std::vector<Span> comments_;
};

/// The signs from the next token on that are written together and could make one name.
std::string signs_ahead(const TokenStream& tokens, std::size_t most);

}  // namespace polysetl::balm
