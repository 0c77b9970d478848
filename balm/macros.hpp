#pragma once

// The macro processor of LITTLE, which SETLB shares. It turns tokens into tokens.
//
// `+*NAME(A,B) = text**` defines a macro. A use is replaced by the text, with the arguments put in
// as they stand, and the result is read again. So a macro can use others, and can even assemble the
// signs `+`, `*` and `**` into a new definition. A lexer must therefore leave each star single.
//
// A token that comes from a macro's text gets the span of the use, marked with the expansion. An
// error then shows the deck's own line, and names the macros that the token came through.

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "balm/macro_log.hpp"
#include "balm/tokens.hpp"
#include "core/dialect.hpp"
#include "core/syntax/scope.hpp"

namespace polysetl::cdc::macros {

struct Macro {
  /// Its name, in the definition.
  Span span;
  std::vector<std::string> parameters = {};
  Tokens text = {};
  bool is_used = false;
  /// It replaces a definition that had been used.
  bool replaces_used = false;
};

/// What the processor carries from one source to the next.
struct Macros {
  syntax::NameTable<Macro> definitions = {};
  /// The last numbers that `ZZYA` to `ZZYZ` stood for.
  std::array<std::int64_t, 26> counters = {};
  /// How many names `ZZZA` to `ZZZZ` have stood for.
  std::size_t fresh_names = 0;
};

/// Where the two languages differ.
struct MacroRules {
  /// Outside a definition, `**NAME` is taken as a misprint of `+*NAME`, with a warning.
  bool stars_open_definition = false;
  /// An operator that is followed by two commas of its own, which need not end an argument.
  std::string_view field_operator = {};
};

/// Takes the definitions out of `tokens` and into `macros`, and replaces their uses. After an
/// error it yields only the `End`.
Tokens expand_macros(Tokens tokens, Macros& macros, MacroRules rules, Diagnostics& diagnostics,
                     MacroLog* log = nullptr);

/// Whether this is a name that one of `ZZZA` to `ZZZZ` stood for. No deck can spell one.
bool is_fresh_name(std::string_view name);

/// The lexemes of expanded tokens, in the order that a parser reads them, with the comments among
/// them. `spell` gives the text of a token that a macro made.
std::vector<Lexeme> expanded_lexemes(const Tokens& tokens, const std::vector<Span>& comments,
                                     const std::function<Lexeme::Class(const Token&)>& classify,
                                     const std::function<std::string(const Token&)>& spell);

}  // namespace polysetl::cdc::macros
