#include "services/report/line_values.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "core/source/encodings.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "core/value/printer.hpp"

namespace polysetl::report {
namespace {

/// A line without its blanks. Some dialects print none between items, so blanks cannot count. But
/// `1 23` is neither `12 3` nor `123`, so a gap between two digits is kept.
using Essence = std::string;

void add_to(Essence& essence, std::string_view item, bool follows_blank) {
  if (follows_blank && !essence.empty() && is_digit(essence.back()) && is_digit(item[0])) {
    essence += ' ';
  }
  essence += item;
}

/// This byte is never part of UTF-8. It starts each spelling of ours, so no text can pass for one.
constexpr char kMark = '\xFF';

std::string spell_empty_group(bool is_set) {
  return {kMark, is_set ? '{' : '['};
}

/// Gives each different set or tuple a number, which stands for it in whatever contains it. That
/// keeps the work in proportion to the length of a line, however deeply its values are nested.
class GroupNumbers {
 public:
  std::string spell(bool is_set, const std::vector<std::string>& items) {
    std::string contents = spell_empty_group(is_set);
    if (items.empty()) {
      return contents;
    }
    for (const std::string& item : items) {
      contents += fmt::format("{}:{}", item.size(), item);
    }
    const std::size_t number = numbers_.try_emplace(contents, numbers_.size()).first->second;
    return kMark + fmt::format("#{};", number);
  }

 private:
  std::unordered_map<std::string, std::size_t> numbers_;
};

/// Respells the values in a line the same way for every dialect, with sets sorted.
class LineReader {
 public:
  /// With `splits_words`, a constant is also found inside a word, as in `foundTRUE`.
  LineReader(StyledLine line, bool splits_words, GroupNumbers& numbers)
      : rest_(line.text), syntax_(line.syntax), splits_words_(splits_words), numbers_(numbers) {
    assert(syntax_.is_sound());
  }

  Essence read() {
    while (!rest_.empty()) {
      if (is_blank(rest_[0]) || (rest_[0] == ',' && !open_.empty())) {
        rest_.remove_prefix(1);
        follows_blank_ = true;
        follows_word_ = false;
      } else if (!take_constant() && !take_bracket() && !take_string() && !take_number()) {
        const std::size_t length = open_.empty() ? 1 : std::max<std::size_t>(1, word_length());
        add(std::string(rest_.substr(0, length)), length);
      }
    }
    // A bracket that is never closed was only text.
    for (const Group& group : open_) {
      essence_ += group.brackets->open;
      for (const std::string& item : group.items) {
        add_to(essence_, item, true);
      }
    }
    return essence_;
  }

 private:
  struct Group {
    const ValueSyntax::Brackets* brackets;
    std::vector<std::string> items = {};
  };

  [[nodiscard]] std::size_t word_length() const {
    return std::ranges::find_if_not(rest_, is_name_character) - rest_.begin();
  }

  void add(std::string item, std::size_t length) {
    follows_word_ = is_name_character(rest_[length - 1]);
    rest_.remove_prefix(length);
    if (open_.empty()) {
      add_to(essence_, item, follows_blank_);
    } else {
      open_.back().items.push_back(std::move(item));
    }
    follows_blank_ = false;
  }

  bool take_constant() {
    const auto found = std::ranges::find_if(syntax_.constants, [&](const auto& constant) {
      const std::string_view word = constant.word;
      return rest_.starts_with(word) &&
             (splits_words_ || (!follows_word_ && (rest_.size() == word.size() ||
                                                   !is_name_character(rest_[word.size()]))));
    });
    if (found == syntax_.constants.end()) {
      return false;
    }
    add(found->meaning, found->word.size());
    return true;
  }

  bool take_bracket() {
    if (!open_.empty() && rest_.starts_with(open_.back().brackets->close)) {
      Group group = std::move(open_.back());
      open_.pop_back();
      if (group.brackets->is_set) {
        std::ranges::sort(group.items);
      }
      add(numbers_.spell(group.brackets->is_set, group.items), group.brackets->close.size());
      return true;
    }
    for (const ValueSyntax::Brackets& brackets : syntax_.brackets) {
      if (rest_.starts_with(brackets.open)) {
        rest_.remove_prefix(brackets.open.size());
        open_.push_back({&brackets});
        follows_word_ = false;
        return true;
      }
    }
    return false;
  }

  bool take_string() {
    const auto quote = std::ranges::find_if(
        syntax_.quotes, [&](std::string_view mark) { return rest_.starts_with(mark); });
    if (open_.empty() || quote == syntax_.quotes.end()) {
      return false;
    }
    std::string text;
    for (std::size_t start = quote->size(), end = 0;
         (end = rest_.find(*quote, start)) != std::string_view::npos;
         start = end + 2 * quote->size()) {
      text += rest_.substr(start, end - start);
      if (!rest_.substr(end + quote->size()).starts_with(*quote)) {
        // A word is the same quoted or bare, since BALM's identifiers stand for strings.
        add(!text.empty() && is_letter(text[0]) ? text : '"' + text, end + quote->size());
        return true;
      }
      text += *quote;
    }
    return false;
  }

  /// Reals agree to the eleven digits that SETL2 prints.
  bool take_number() {
    static const RE2 number(R"((-?\d+(\.\d*(?:[eE][-+]?\d+)?)?))");
    re2::StringPiece rest(rest_.data(), rest_.size());
    std::string text;
    std::string fraction;
    if ((!is_digit(rest_[0]) && rest_[0] != '-') ||
        !RE2::Consume(&rest, number, &text, &fraction)) {
      return false;
    }
    const std::optional<double> real = fraction.size() > 1 ? parse_real(text) : std::nullopt;
    add(real ? fmt::format("{:.10e}", *real) : text, text.size());
    return true;
  }

  std::string_view rest_;
  const ValueSyntax& syntax_;
  bool splits_words_;
  GroupNumbers& numbers_;
  bool follows_blank_ = false;
  bool follows_word_ = false;
  std::vector<Group> open_;
  Essence essence_;
};

/// Text may look like a value by chance, so a line has several readings.
std::vector<Essence> readings_of(StyledLine line, GroupNumbers& numbers) {
  const ValueSyntax plain_text;
  // A SETL2 program prints its strings in the encoding of its source.
  const std::string text = decode_narrow(line.text).text;
  line.text = text;
  return {LineReader({line.text, plain_text}, false, numbers).read(),
          LineReader(line, false, numbers).read(), LineReader(line, true, numbers).read()};
}

}  // namespace

ValueSyntax ValueSyntax::of(const OutputStyle& style) {
  ValueSyntax syntax;
  for (const auto& [open, close] : style.sets) {
    syntax.brackets.push_back({std::string(open), std::string(close), true});
  }
  for (const auto& [open, close] : style.tuples) {
    syntax.brackets.push_back({std::string(open), std::string(close), false});
  }
  syntax.quotes = std::vector<std::string>(style.quotes.begin(), style.quotes.end());
  for (const auto& [word, value] : style.constants) {
    syntax.constants.push_back({std::string(word), value.is_set() || value.is_tuple()
                                                       ? spell_empty_group(value.is_set())
                                                       : kMark + Printer().summarise(value)});
  }
  return syntax;
}

bool ValueSyntax::is_sound() const {
  const auto lacks_text = [](const Brackets& pair) {
    return pair.open.empty() || pair.close.empty();
  };
  return std::ranges::none_of(brackets, lacks_text) && std::ranges::count(quotes, "") == 0 &&
         std::ranges::none_of(constants, [](const Constant& constant) {
           return constant.word.empty() || constant.meaning.empty();
         });
}

bool lines_agree(StyledLine left, StyledLine right) {
  if (left.text == right.text) {
    return true;
  }
  GroupNumbers numbers;
  const std::vector<Essence> lefts = readings_of(left, numbers);
  const std::vector<Essence> rights = readings_of(right, numbers);
  return std::ranges::find_first_of(lefts, rights) != lefts.end();
}

}  // namespace polysetl::report
