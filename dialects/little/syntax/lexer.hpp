#pragma once

#include <cstdint>
#include <string>

#include "balm/tokens.hpp"

// LITTLE's tokens. An operator such as `.EQ.` is `Dotted`, and every sign is one character.
namespace polysetl::little {

using cdc::Tok;
using cdc::Token;
using cdc::Tokens;

/// A deck's names are put into capitals, and the library's keep their case. So what the library
/// names in small letters is hidden, because no deck can spell it.
enum class Author : std::uint8_t { Deck, Library };

class Lexer final : public cdc::DeckLexer {
 public:
  Lexer(const Source& source, Author author, Diagnostics& diagnostics)
      : DeckLexer(source, diagnostics), author_(author) {}

 private:
  bool accept_comment() override;
  void take_token() override;
  bool accept_string(std::string_view quote);
  void take_dotted_word();
  void take_number();

  Author author_;
};

/// A token as it would be typed.
std::string spelling_of(const Token& token);

}  // namespace polysetl::little
