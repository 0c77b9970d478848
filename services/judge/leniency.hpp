#pragma once

#include <string>
#include <string_view>

#include "services/report/line_values.hpp"

// Each of these rewrites a line so that a difference which the teacher forgives is gone from it.
namespace polysetl::judging {

/// In lower case, for the letters of ASCII and Latin-1.
std::string in_one_case(std::string_view text);
/// The syntax that reads such a line.
report::ValueSyntax in_one_case(report::ValueSyntax syntax);

/// With no blanks at its ends, and one for each run of them.
std::string with_single_blanks(std::string_view text);

/// `printed`, in which each number that is near one in `expected` is spelt as that one is. Two
/// integers are never near.
std::string with_expected_reals(std::string_view printed, std::string_view expected,
                                double tolerance);

/// Whether it ends as a request for input does, with a colon or a question mark.
bool looks_like_prompt(std::string_view line);

}  // namespace polysetl::judging
