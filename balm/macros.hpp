#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "balm/tokens.hpp"
#include "core/syntax/macros.hpp"

// The macros of LITTLE, which SETLB shares. `+*NAME(A,B) = text**` defines one. What a use yields
// is read again, so a macro can even assemble the signs `+`, `*` and `**` into a new definition. A
// lexer must therefore leave each star single.
namespace polysetl::cdc {

using Macro = syntax::Macro<Tok>;

/// What expansion carries from one source to the next.
struct Macros : syntax::MacroTable<Tok> {
  /// The last numbers that `ZZYA` to `ZZYZ` stood for.
  std::array<std::int64_t, 26> counters = {};
};

/// Where the two languages differ.
struct MacroRules {
  /// Outside a definition, `**NAME` is taken as a misprint of `+*NAME`, with a warning.
  bool stars_open_definition = false;
  /// An operator that is followed by two commas of its own, which need not end an argument.
  std::string_view field_operator = {};
};

/// Takes the definitions out of `tokens` and into `macros`, and replaces their uses. It goes on
/// after an error: a faulty definition is left out, and a faulty use becomes an `Invalid` token.
Tokens expand_macros(Tokens tokens, Macros& macros, MacroRules rules, Diagnostics& diagnostics,
                     syntax::MacroLog* log = nullptr);

/// The lexemes of expanded tokens, in the order that a parser reads them, with the comments among
/// them. `spell` gives the text of a token that a macro made.
std::vector<Lexeme> expanded_lexemes(const Tokens& tokens, const std::vector<Span>& comments,
                                     const std::function<Lexeme::Class(const Token&)>& classify,
                                     const std::function<std::string(const Token&)>& spell);

}  // namespace polysetl::cdc
