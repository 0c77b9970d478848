#pragma once

#include <cstdint>
#include <vector>

#include "core/syntax/token_stream.hpp"

namespace polysetl::exalt {

enum class Tok : std::uint8_t { End, Invalid, LineEnd, Name, Literal, Sign };

using Token = syntax::Token<Tok>;

std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            std::vector<Span>& comments);

}  // namespace polysetl::exalt
