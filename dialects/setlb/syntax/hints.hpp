#pragma once

#include <string>
#include <string_view>

#include "balm/names/suggestions.hpp"
#include "dialects/setlb/syntax/words.hpp"

// The likely causes of errors: the habits of other languages, and the misprints of a deck that was
// typed from a listing or scanned. All of it is looked at only once something is known to be wrong.
namespace polysetl::setlb {

/// Explains a zero for a letter O in a keyword, or the reverse in a number; or yields "".
std::string describe_misprint(std::string_view text);
/// Puts the letter O for each zero in a word.
Fix misprint_fix(Span word);

std::span<const cdc::ForeignName> foreign_names();

/// Adds notes and fixes to the errors that the lexer and parser found in the scanned source.
void add_syntax_hints(const Scan& scan, Notation notation, Diagnostics& diagnostics);
/// The same for assignments that are sound syntax, but that resolution refuses.
void add_assignment_hints(const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl::setlb
