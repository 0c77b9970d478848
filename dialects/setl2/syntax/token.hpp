#pragma once

#include <vector>

#include "dialects/common/syntax/token.hpp"

namespace polysetl::setl2 {

using common::Tok;
using common::Token;

/// Words are given in lower case. The spans of comments are added to `comments`, if it is given.
std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            std::vector<Span>* comments = nullptr);

}  // namespace polysetl::setl2
