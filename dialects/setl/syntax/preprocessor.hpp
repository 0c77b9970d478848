#pragma once

#include <functional>
#include <string_view>

#include "core/syntax/macros.hpp"
#include "dialects/setl/syntax/tree.hpp"

// GNU SETL passes a program through the C preprocessor. This does that job on tokens, so that an
// error still points into the file that the user wrote. It has `#include`, `#define` with and
// without parameters, `#undef`, the conditionals and `#error`. It does not paste or quote tokens.
namespace polysetl::setl {

/// Unlike SETL's names, those of macros depend on their letter case.
using Macros = syntax::MacroTable<Tok>;

/// Yields the file that an `#include` at `use` names, or null to pass over the directive. It throws
/// a `SourceError` if the file cannot be had.
using Includer = std::function<const Source*(std::string_view name, Span use)>;

/// The tokens of `source`, ending with `Tok::End`. It adds its definitions to `macros`. The errors,
/// the comments and the macros as they were typed go into `parse`.
Tokens preprocess(const Source& source, Macros& macros, const Includer& include,
                  common::Parse& parse);

/// The truth of the condition of an `#if`. Throws a `SourceError` at `place` if it is malformed.
bool evaluate_condition(std::string_view text, const Macros& macros, Span place);

}  // namespace polysetl::setl
