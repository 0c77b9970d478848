#include "dialects/common/runtime/patterns.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <cassert>

#include "core/value/fault.hpp"
#include "dialects/common/runtime/posix_patterns.hpp"

namespace polysetl::common {

const RE2& PatternCache::compile(std::string_view source, PatternSyntax syntax) {
  Patterns& patterns = by_syntax_[static_cast<std::size_t>(syntax)];
  if (const auto found = patterns.find(source); found != patterns.end()) {
    return *found->second;
  }
  const bool is_posix = syntax == PatternSyntax::Posix;
  const std::string text = is_posix ? translate_posix(source) : std::string(source);

  // RE2 builds a tree of the whole pattern before it looks at its own budget. A Unicode class, such
  // as \pL, is a node with hundreds of ranges.
  constexpr std::size_t kTreeBytesPerByte = 128;
  constexpr std::size_t kUnicodeClassBytes = 32 << 10;
  std::size_t tree_bytes = text.size() * kTreeBytesPerByte;
  for (std::size_t at = 1; at < text.size(); ++at) {
    tree_bytes +=
        text[at - 1] == '\\' && (text[at] == 'p' || text[at] == 'P') ? kUnicodeClassBytes : 0;
  }
  require_heap_room(tree_bytes);

  // A pattern grows as it is used, up to its budget. Together they get a quarter of the limit.
  constexpr std::int64_t kFewestKept = 8;
  constexpr std::int64_t kMostKept = 256;
  const std::int64_t allowance = std::max<std::int64_t>(heap_account().limit / 4, 1 << 20);
  RE2::Options options(syntax == PatternSyntax::Utf8 ? RE2::DefaultOptions : RE2::Latin1);
  options.set_max_mem(std::min(options.max_mem(), allowance / kFewestKept));
  options.set_longest_match(is_posix);
  options.set_log_errors(false);
  if (std::ssize(patterns) >= std::min(kMostKept, allowance / options.max_mem())) {
    patterns.clear();
  }

  auto pattern = std::make_shared<const RE2>(text, options);
  if (!pattern->ok()) {
    throw wrong_value(pattern->error_code() == RE2::ErrorPatternTooLarge
                          ? "this pattern is too large for the memory that patterns may use"
                          : fmt::format("this is not a regular expression: {}", pattern->error()),
                      {{"pattern", Value::string(source)}});
  }
  return *patterns.emplace(source, std::move(pattern)).first->second;
}

MatchParts search(const RE2& pattern, std::string_view text, std::size_t from,
                  std::size_t most_groups) {
  assert(from <= text.size());
  HeapVector<re2::StringPiece> pieces(
      1 + std::min<std::size_t>(pattern.NumberOfCapturingGroups(), most_groups));
  // RE2 may keep two threads for each instruction, and each has the ends of every group.
  require_heap_room(2 * sizeof(re2::StringPiece) * pieces.size() * pattern.ProgramSize());
  MatchParts parts;
  if (pattern.Match(text, from, text.size(), RE2::UNANCHORED, pieces.data(),
                    static_cast<int>(pieces.size()))) {
    for (const re2::StringPiece piece : pieces) {
      parts.emplace_back(piece.data(), piece.size());
    }
  }
  return parts;
}

}  // namespace polysetl::common
