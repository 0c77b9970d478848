#pragma once

#include <string>
#include <string_view>

#include "dialects/setlb/syntax/words.hpp"

// The likely causes of errors in a deck that was typed from a listing, or scanned.
namespace polysetl::setlb {

/// Explains a zero for a letter O in a keyword, or the reverse in a number; or yields "".
std::string describe_misprint(std::string_view text);

/// Adds a note to a syntax error if its line has a misprint, or the deck mixes notations.
void add_transcription_hints(Diagnostic& error, const Scan& scan, Notation notation);

}  // namespace polysetl::setlb
