#pragma once

#include <string>
#include <string_view>

#include "dialects/common/runtime/patterns.hpp"

// POSIX extended regular expressions, with the escapes of the GNU C library.
namespace polysetl::common {

/// Rewrites a pattern for RE2, to be matched by a `PosixSubject`. Throws a `Fault` that names the
/// construct if it is malformed or not supported.
std::string translate_posix(std::string_view pattern);

/// A text that is searched, perhaps many times.
struct PosixSubject {
  /// The first match in the text from `from` on. As in GNU SETL, that part counts as a text of its
  /// own, so `^` matches wherever a search resumes.
  MatchParts search(PatternCache& cache, std::string_view pattern, std::size_t from);

  std::string_view text;
  /// The form of the text that `\<` and `\>` need. It is made when it is first wanted.
  HeapVector<char> padded = {};
};

}  // namespace polysetl::common
