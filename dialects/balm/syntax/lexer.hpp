#pragma once

#include <string>

#include "balm/tokens.hpp"

namespace polysetl::balm {

using cdc::Tok;
using cdc::Token;
using cdc::Tokens;
using TokenStream = cdc::DeckParser;

/// Cuts a source into commands, one at a time. A sign is one character, and it is the reader that
/// joins neighbours which spell an operator, such as `**`.
class Lexer final : public cdc::DeckLexer {
 public:
  /// `start` is the offset at which some command starts.
  Lexer(const Source& source, Diagnostics& diagnostics, std::size_t start = 0)
      : DeckLexer(source, diagnostics) {
    skip(start);
  }

  /// The tokens up to and including the next `;`, and then an `End`.
  Tokens next_command() { return take_tokens(Extent::Statement); }

 private:
  bool accept_comment() override;
  void take_token() override;
};

/// The signs from the next token on that are written together and could make one name.
std::string signs_ahead(const TokenStream& tokens, std::size_t most);

}  // namespace polysetl::balm
