#include "dialects/common/runtime/posix_patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "core/value/heap.hpp"
#include "core/value/stack_room.hpp"
#include "dialects/common/runtime/strings.hpp"

// The two syntaxes look alike, but differ in many corners. So the pattern is parsed in full, and
// nothing reaches RE2 by accident: every byte but a letter or digit is written by its code.
namespace polysetl::common {
namespace {

constexpr int kUnbounded = -1;
/// The GNU C library's limit on a count, and RE2's on the product of nested counts.
constexpr int kLargestCount = 32767;
constexpr int kLargestRe2Count = 1000;

/// What is known about a part of a pattern.
///
/// RE2 has `\b` for either end of a word, but no `\<` or `\>`. It can stand for `\<` where a word
/// character must follow, and for `\>` where one must come before. These facts establish that.
struct Traits {
  struct Edge {
    /// The byte that is matched at this edge may be no word character.
    bool may_be_outside_word = false;
    /// A `\<` or `\>` at this edge needs a word character beyond it.
    bool needs_word = false;
  };

  Edge front;
  Edge back;
  bool may_be_empty = true;
  /// The largest product of counts that are nested in its translation.
  int nested_count = 1;
};

std::string literal(unsigned char byte) {
  return is_name_character(byte) ? std::string(1, static_cast<char>(byte))
                                 : fmt::format("\\x{:02x}", byte);
}

std::string counted(std::string_view atom, int least, int most) {
  return fmt::format("{}{{{},{}}}", atom, least, most == kUnbounded ? "" : std::to_string(most));
}

class PosixTranslator {
 public:
  explicit PosixTranslator(std::string_view pattern) : pattern_(pattern), rest_(pattern) {}

  std::string translate() {
    const Traits whole = alternatives();
    require_word_edge(!whole.front.needs_word && !whole.back.needs_word);
    return std::move(result_);
  }

 private:
  [[noreturn]] void refuse(std::string message) const {
    throw wrong_value(std::move(message), {{"pattern", Value::string(pattern_)}});
  }
  void require(bool is_sound, std::string_view problem) const {
    if (!is_sound) {
      refuse(fmt::format("this is not a regular expression: {}", problem));
    }
  }
  void require_word_edge(bool is_certain) const {
    if (!is_certain) {
      refuse(R"(\< is supported only before a letter, digit or _, and \> only after one)");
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

  Traits alternatives() {
    Traits all = sequence();
    while (accept("|")) {
      result_ += '|';
      const Traits next = sequence();
      all = {either(all.front, next.front), either(all.back, next.back),
             all.may_be_empty || next.may_be_empty, std::max(all.nested_count, next.nested_count)};
    }
    return all;
  }

  Traits sequence() {
    Traits all;
    // A closing parenthesis that closes nothing is an ordinary character.
    while (!rest_.empty() && rest_[0] != '|' && (rest_[0] != ')' || open_groups_ == 0)) {
      require(!take_counts(), "a repetition has nothing to repeat");
      const std::size_t start = result_.size();
      Traits next = atom();
      for (bool is_atom = true; const auto counts = take_counts(); is_atom = false) {
        if (!is_atom) {
          result_.insert(start, "(?:") += ')';
        }
        repeat(start, counts->first, counts->second, next);
      }
      all = joined(all, next);
      require_heap_room(result_.capacity());
    }
    return all;
  }

  static Traits::Edge either(Traits::Edge one, Traits::Edge other) {
    return {one.may_be_outside_word || other.may_be_outside_word,
            one.needs_word || other.needs_word};
  }

  [[nodiscard]] Traits joined(const Traits& left, const Traits& right) const {
    require_word_edge(!(left.back.needs_word && right.front.may_be_outside_word) &&
                      !(right.front.needs_word && left.back.may_be_outside_word));
    return {left.may_be_empty ? either(left.front, right.front) : left.front,
            right.may_be_empty ? either(left.back, right.back) : right.back,
            left.may_be_empty && right.may_be_empty,
            std::max(left.nested_count, right.nested_count)};
  }

  Traits atom() {
    if (accept("(")) {
      result_ += ++groups_ <= kMostPosixGroups ? "(" : "(?:";
      ++open_groups_;
      const Traits inside = with_stack_room([&] { return alternatives(); });
      require(accept(")"), "a ( has no )");
      --open_groups_;
      result_ += ')';
      return inside;
    }
    if (accept("^") || accept("\\`")) {
      return anchor("\\A");
    }
    if (accept("$") || accept("\\'")) {
      return anchor("\\z");
    }
    if (accept(".")) {
      return one_byte("(?s:.)", false);
    }
    if (accept("[")) {
      return brackets();
    }
    const bool is_escaped = accept("\\");
    const char next = take("it ends with a backslash");
    return is_escaped ? escape(next) : one_byte(literal(next), is_name_character(next));
  }

  Traits anchor(std::string_view text, Traits traits = {}) {
    result_ += text;
    return traits;
  }

  Traits one_byte(std::string_view text, bool is_in_word) {
    result_ += text;
    return {{!is_in_word}, {!is_in_word}, false};
  }

  Traits escape(char letter) {
    if (letter >= '1' && letter <= '9') {
      throw Fault("back references in a pattern are not supported");
    }
    switch (letter) {
      case '<':
      case '>':
        return anchor("\\b", {{.needs_word = letter == '>'}, {.needs_word = letter == '<'}});
      case 'b':
      case 'B':
        return anchor(std::string{'\\', letter});
      case 'w':
      case 'W':
        return one_byte(std::string{'\\', letter}, letter == 'w');
      case 's':
      case 'S':
        // RE2's own \s leaves out the vertical tab.
        return one_byte(letter == 's' ? "[[:space:]]" : "[^[:space:]]", false);
      default:
        return one_byte(literal(letter), is_name_character(letter));
    }
  }

  /// A `]` that comes first is a member, and so is a `-` that comes first or last.
  Traits brackets() {
    const bool is_negated = accept("^");
    std::string members;
    bool is_in_word = !is_negated;
    while (members.empty() || !accept("]")) {
      if (accept("[:")) {
        const std::string_view name = take_name(":]");
        members += fmt::format("[:{}:]", name);
        require(std::ranges::all_of(name, is_letter), "this character class is unknown");
        is_in_word &= is_among(name, "alnum alpha digit lower upper word xdigit");
        continue;
      }
      const unsigned char low = take_member();
      const unsigned char high = !rest_.starts_with("-]") && accept("-") ? take_member() : low;
      require(low <= high, "a range ends before it starts");
      members += literal(low) + '-' + literal(high);
      for (int byte = low; byte <= high; ++byte) {
        is_in_word &= is_name_character(byte);
      }
    }
    return one_byte(fmt::format("[{}{}]", is_negated ? "^" : "", members), is_in_word);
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
  void repeat(std::size_t start, int least, int most, Traits& traits) {
    require_heap_room(result_.capacity());
    if (most == kUnbounded || most > 1) {
      traits = joined(traits, traits);
    }
    traits.may_be_empty |= least == 0;
    const int count = std::max({least, most, 1});
    const int run = kLargestRe2Count / traits.nested_count;
    traits.nested_count *= std::min(count, run);
    if (count <= run) {
      result_ += counted("", least, most);
      return;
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
  }

  std::string_view pattern_;
  std::string_view rest_;
  std::string result_;
  std::size_t groups_ = 0;
  std::size_t open_groups_ = 0;
};

}  // namespace

std::string translate_posix(std::string_view pattern) {
  return PosixTranslator(pattern).translate();
}

}  // namespace polysetl::common
