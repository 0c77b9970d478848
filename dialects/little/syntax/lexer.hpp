#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "balm/tokens.hpp"

// LITTLE's tokens. An operator such as `.EQ.` is `Dotted`, and every sign is one character.
namespace polysetl::little {

using cdc::macros::Tok;
using cdc::macros::Token;
using cdc::macros::Tokens;

/// A deck's names are put into capitals, and the library's keep their case. So what the library
/// names in small letters is hidden, because no deck can spell it.
enum class Author : std::uint8_t { Deck, Library };

struct Scan {
  Tokens tokens;
  std::vector<Span> comments;
};

Scan scan_text(const Source& source, Author author, Diagnostics& diagnostics);

/// A token as it would be typed.
std::string spelling_of(const Token& token);

}  // namespace polysetl::little
