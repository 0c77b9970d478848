#include "dialects/common/runtime/posix_patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <utility>

#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "core/value/heap.hpp"
#include "core/value/stack_room.hpp"

// The two syntaxes look alike, but differ in many corners. So the pattern is parsed in full, and
// nothing reaches RE2 by accident: every byte but a letter or digit is written by its code.
//
// RE2 has `\b` for either end of a word, but no `\<` or `\>`. A pattern with those is matched
// against a padded text, in which each byte stands between two letters if it is a word character,
// and otherwise between two line feeds. There a word starts where `\b` meets the start of a line,
// and ends where `\b` meets the end of one.
namespace polysetl::common {
namespace {

constexpr int kUnbounded = -1;
/// The GNU C library's limit on a count, and RE2's on the product of nested counts.
constexpr int kLargestCount = 32767;
constexpr int kLargestRe2Count = 1000;

/// A replacement can name only this many groups, so the later ones capture nothing.
constexpr std::size_t kMostGroups = 9;
constexpr std::size_t kPaddedWidth = 3;

bool needs_padding(std::string_view pattern) {
  return pattern.find("\\<") != std::string_view::npos ||
         pattern.find("\\>") != std::string_view::npos;
}

std::string literal(unsigned char byte) {
  return is_name_character(byte) ? std::string(1, static_cast<char>(byte))
                                 : fmt::format("\\x{:02x}", byte);
}

std::string counted(std::string_view atom, int least, int most) {
  return fmt::format("{}{{{},{}}}", atom, least, most == kUnbounded ? "" : std::to_string(most));
}

/// A function that translates a part with repetitions yields the largest product of the counts that
/// are nested in what it wrote.
class PosixTranslator {
 public:
  explicit PosixTranslator(std::string_view pattern)
      : pattern_(pattern), rest_(pattern), is_padded_(needs_padding(pattern)) {}

  std::string translate() {
    alternatives();
    assert(rest_.empty());
    return std::move(result_);
  }

 private:
  void require(bool is_sound, std::string_view problem) const {
    if (!is_sound) {
      throw wrong_value(fmt::format("this is not a regular expression: {}", problem),
                        {{"pattern", Value::string(pattern_)}});
    }
  }

  bool accept(std::string_view text) {
    const bool is_next = rest_.starts_with(text);
    rest_.remove_prefix(is_next ? text.size() : 0);
    return is_next;
  }
  char take(std::string_view problem_at_end) {
    require(!rest_.empty(), problem_at_end);
    return std::exchange(rest_, rest_.substr(1)).front();
  }

  int alternatives() {
    int product = 1;
    // A closing parenthesis that closes nothing is an ordinary character.
    while (!rest_.empty() && (rest_[0] != ')' || open_groups_ == 0)) {
      if (accept("|")) {
        result_ += '|';
      } else {
        product = std::max(product, repeated_atom());
      }
      require_heap_room(result_.capacity());
    }
    return product;
  }

  int repeated_atom() {
    require(!take_counts(), "a repetition has nothing to repeat");
    const std::size_t start = result_.size();
    int product = 1;
    if (accept("(")) {
      result_ += ++groups_ <= kMostGroups ? "(" : "(?:";
      ++open_groups_;
      product = with_stack_room([&] { return alternatives(); });
      require(accept(")"), "a ( has no )");
      --open_groups_;
      result_ += ')';
    } else if (const std::string_view anchor = take_anchor(); !anchor.empty()) {
      result_ += anchor;
    } else {
      result_ += is_padded_ ? fmt::format("(?s:.{}.)", take_byte_class()) : take_byte_class();
    }
    for (bool is_atom = true; const auto counts = take_counts(); is_atom = false) {
      if (!is_atom) {
        result_.insert(start, "(?:") += ')';
      }
      product = repeat(start, counts->first, counts->second, product);
    }
    return product;
  }

  /// Yields "" if no anchor comes next.
  std::string_view take_anchor() {
    constexpr auto kAnchors = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"^", R"(\A)"},
        {R"(\`)", R"(\A)"},
        {"$", R"(\z)"},
        {R"(\')", R"(\z)"},
        {R"(\b)", R"(\b)"},
        {R"(\B)", R"(\B)"},
        {R"(\<)", R"((?m:\b^))"},
        {R"(\>)", R"((?m:\b$))"},
    });
    for (const auto& [posix, translation] : kAnchors) {
      if (accept(posix)) {
        return translation;
      }
    }
    return {};
  }

  /// Translates anything that matches exactly one byte.
  std::string take_byte_class() {
    if (accept(".")) {
      return "(?s:.)";
    }
    if (accept("[")) {
      return take_brackets();
    }
    const bool is_escaped = accept("\\");
    const char next = take("it ends with a backslash");
    if (is_escaped && next >= '1' && next <= '9') {
      throw Fault("back references in a pattern are not supported");
    }
    if (is_escaped && (next == 's' || next == 'S')) {
      // RE2's own \s leaves out the vertical tab.
      return next == 's' ? "[[:space:]]" : "[^[:space:]]";
    }
    return is_escaped && (next == 'w' || next == 'W') ? std::string{'\\', next} : literal(next);
  }

  /// A `]` that comes first is a member, and so is a `-` that comes first or last.
  std::string take_brackets() {
    const bool is_negated = accept("^");
    std::string members;
    while (members.empty() || !accept("]")) {
      if (accept("[:")) {
        // RE2 has the same classes, and refuses any other name.
        const std::string_view name = take_name(":]");
        require(std::ranges::all_of(name, is_letter), "this character class is unknown");
        members += fmt::format("[:{}:]", name);
        continue;
      }
      const unsigned char low = take_member();
      const unsigned char high = !rest_.starts_with("-]") && accept("-") ? take_member() : low;
      require(low <= high, "a range ends before it starts");
      members += literal(low) + '-' + literal(high);
    }
    return fmt::format("[{}{}]", is_negated ? "^" : "", members);
  }

  /// In the C locale, `[.x.]` and `[=x=]` each stand for just that character.
  char take_member() {
    require(!rest_.starts_with("[:"), "a range ends with a character class");
    const bool is_collating = accept("[.");
    if (!is_collating && !accept("[=")) {
      return take("a [ has no ]");
    }
    const std::string_view name = take_name(is_collating ? ".]" : "=]");
    require(name.size() == 1, "a collating element or equivalence class must be one character");
    return name[0];
  }

  std::string_view take_name(std::string_view ending) {
    const std::size_t length = rest_.find(ending, 1);
    require(length != std::string_view::npos, fmt::format("a {} is missing", ending));
    return std::exchange(rest_, rest_.substr(length + ending.size())).substr(0, length);
  }

  /// The least and most times of a repetition. A brace that starts none is an ordinary character.
  std::optional<std::pair<int, int>> take_counts() {
    if (const bool needs_one = accept("+"); needs_one || accept("*")) {
      return std::pair(needs_one ? 1 : 0, kUnbounded);
    }
    if (accept("?")) {
      return std::pair(0, 1);
    }
    const std::string_view before = rest_;
    if (accept("{") && !accept("}")) {
      const int least = take_count(0);
      const int most = accept(",") ? take_count(kUnbounded) : least;
      if (accept("}")) {
        require(std::max(least, most) <= kLargestCount, "a count is above 32767");
        require(least <= most || most == kUnbounded, "the counts of a repetition are reversed");
        return std::pair(least, most);
      }
    }
    rest_ = before;
    return std::nullopt;
  }

  int take_count(int if_missing) {
    std::optional<int> count;
    for (; !rest_.empty() && is_digit(rest_[0]); rest_.remove_prefix(1)) {
      count = std::min(count.value_or(0) * 10 + digit_value(rest_[0]), kLargestCount + 1);
    }
    return count.value_or(if_missing);
  }

  /// Repeats the atom that runs from `start` to the end of the result.
  int repeat(std::size_t start, int least, int most, int inner_product) {
    require_heap_room(result_.capacity());
    const int count = std::max({least, most, 1});
    const int run = kLargestRe2Count / inner_product;
    if (count <= run) {
      result_ += counted("", least, most);
      return inner_product * count;
    }
    // The count is split into runs that RE2 takes. Only the last round captures its groups.
    const std::string last = result_.substr(start);
    std::string earlier;
    for (std::size_t index = 0; index < last.size(); ++index) {
      earlier += last[index] == '(' && last[index + 1] != '?' ? "(?:" : last.substr(index, 1);
    }
    result_.replace(start, last.size(), "(?:");
    for (int done = 1; done < count; done += run) {
      result_ += counted(earlier, std::clamp(least - done, 0, run),
                         most == kUnbounded ? most : std::min(most - done, run));
      require_heap_room(result_.capacity());
    }
    result_ += last + (least == 0 ? ")?" : ")");
    return inner_product * run;
  }

  std::string_view pattern_;
  std::string_view rest_;
  bool is_padded_;
  std::string result_;
  std::size_t groups_ = 0;
  std::size_t open_groups_ = 0;
};

}  // namespace

std::string translate_posix(std::string_view pattern) {
  return PosixTranslator(pattern).translate();
}

MatchParts PosixSubject::search(PatternCache& cache, std::string_view pattern, std::size_t from) {
  const re2::RE2& expression = cache.compile(pattern, PatternSyntax::Posix);
  if (!needs_padding(pattern)) {
    return common::search(expression, text.substr(from), 0, kMostGroups);
  }
  for (const char byte : text.substr(padded.size() / kPaddedWidth)) {
    const char pad = is_name_character(byte) ? 'w' : '\n';
    padded.insert(padded.end(), {pad, byte, pad});
  }
  const std::string_view whole(padded.empty() ? "" : padded.data(), padded.size());
  const std::string_view rest = whole.substr(from * kPaddedWidth);
  MatchParts parts = common::search(expression, rest, 0, kMostGroups);
  // A match that starts among the three bytes of one character is no true match.
  while (!parts.empty() && (parts[0].data() - rest.data()) % kPaddedWidth != 0) {
    parts = common::search(expression, rest, parts[0].data() - rest.data() + 1, kMostGroups);
  }
  for (std::string_view& part : parts) {
    if (part.data() != nullptr) {
      part = text.substr((part.data() - whole.data()) / kPaddedWidth, part.size() / kPaddedWidth);
    }
  }
  return parts;
}

}  // namespace polysetl::common
