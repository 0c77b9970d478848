#pragma once

#include <string>
#include <string_view>

namespace polysetl::common {

/// A replacement can name only this many groups, so the later ones capture nothing.
constexpr std::size_t kMostPosixGroups = 9;

/// Rewrites a POSIX extended regular expression, with the GNU C library's escapes, for RE2.
/// Throws a `Fault` that names the construct if it is malformed or RE2 cannot match it exactly.
std::string translate_posix(std::string_view pattern);

}  // namespace polysetl::common
