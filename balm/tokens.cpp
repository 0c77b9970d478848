#include "balm/tokens.hpp"

#include <utility>

namespace polysetl::cdc {

Lexeme::Class class_of(const Token& token, bool is_keyword) {
  switch (token.kind) {
    case Tok::Literal:
      return token.value.is_string() ? Lexeme::Class::String : Lexeme::Class::Number;
    case Tok::Name:
      return is_keyword ? Lexeme::Class::Keyword : Lexeme::Class::Name;
    case Tok::Dotted:
      return Lexeme::Class::Keyword;
    default:
      return Lexeme::Class::Symbol;
  }
}

bool DeckLexer::accept_comment() {
  const bool is_next = accept("/*");
  if (is_next) {
    skip_comment("*/", diagnostics_);
  }
  return is_next;
}

/// A scanner often turns the dots into bullets.
bool DeckLexer::accept_ellipsis() {
  if (!rest().starts_with("...") && !rest().starts_with("••") && !rest().starts_with("…")) {
    return false;
  }
  while (accept(".") || accept("•") || accept("…")) {
  }
  diagnostics_.error(span(), "a row of dots is no part of the language",
                     {{"a page uses one where it leaves text out, which must be written in full"}});
  return true;
}

Tokens DeckLexer::take_tokens(Extent extent) {
  for (start_token(); !at_end(); start_token()) {
    if (accept_comment()) {
      comments_.push_back(span());
      continue;
    }
    const std::size_t errors = diagnostics_.error_count();
    const std::size_t count = tokens_.size();
    take_token();
    if (diagnostics_.error_count() > errors) {
      tokens_.resize(count + 1, {Tok::Invalid, span()});
      tokens_.back().kind = Tok::Invalid;
    }
    if (extent == Extent::Statement && is_sign(tokens_.back(), ";")) {
      break;
    }
  }
  const Span last = tokens_.empty() ? span() : tokens_.back().span;
  tokens_.push_back({Tok::End, {last.source, last.end, last.end}});
  return std::exchange(tokens_, {});
}

}  // namespace polysetl::cdc
