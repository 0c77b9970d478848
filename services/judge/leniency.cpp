#include "services/judge/leniency.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/source/encodings.hpp"
#include "core/source/text.hpp"
#include "core/value/number.hpp"

namespace polysetl::judging {
namespace {

struct Numeral {
  /// A part of its line.
  std::string_view text;
  double value = 0;

  [[nodiscard]] bool is_real() const { return text.find_first_of(".eE") != std::string_view::npos; }
};

std::vector<Numeral> numerals_in(std::string_view line) {
  static const RE2 numeral(R"((-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?))", RE2::Latin1);
  std::vector<Numeral> numerals;
  re2::StringPiece rest(line.data(), line.size());
  for (re2::StringPiece found; RE2::FindAndConsume(&rest, numeral, &found);) {
    const std::string_view text(found.data(), found.size());
    if (const std::optional<double> value = parse_real(text)) {
      numerals.push_back({text, *value});
    }
  }
  return numerals;
}

bool is_near(const Numeral& printed, const Numeral& expected, double tolerance) {
  return (printed.is_real() || expected.is_real()) &&
         std::abs(printed.value - expected.value) <=
             tolerance * std::max(1.0, std::abs(expected.value));
}

/// `sorted` must not be empty.
const Numeral& nearest_to(double value, const std::vector<Numeral>& sorted) {
  const auto above = std::ranges::lower_bound(sorted, value, {}, &Numeral::value);
  if (above == sorted.begin()) {
    return *above;
  }
  const auto below = std::prev(above);
  return above == sorted.end() || value - below->value < above->value - value ? *below : *above;
}

}  // namespace

std::string in_one_case(std::string_view text) {
  // In UTF-8, a capital of Latin-1 is this byte and one of a range, from which × must be left out.
  constexpr char kLead = '\xC3';
  constexpr unsigned char kLastCapital = 0x9E;
  constexpr unsigned char kTimes = 0x97;
  std::string folded = lower_case(decode_narrow(text).text);
  for (std::size_t index = 1; index < folded.size(); ++index) {
    const auto byte = static_cast<unsigned char>(folded[index]);
    if (folded[index - 1] == kLead && byte <= kLastCapital && byte != kTimes) {
      folded[index] = static_cast<char>(byte + ('a' - 'A'));
    }
  }
  return folded;
}

report::ValueSyntax in_one_case(report::ValueSyntax syntax) {
  for (report::ValueSyntax::Constant& constant : syntax.constants) {
    constant.word = in_one_case(constant.word);
  }
  return syntax;
}

std::string with_single_blanks(std::string_view text) {
  std::string spaced;
  for (const char c : trim(text)) {
    if (!is_blank(c) || !spaced.ends_with(' ')) {
      spaced += is_blank(c) ? ' ' : c;
    }
  }
  return spaced;
}

std::string with_expected_reals(std::string_view printed, std::string_view expected,
                                double tolerance) {
  const std::vector<Numeral> found = numerals_in(printed);
  const std::vector<Numeral> wanted = numerals_in(expected);
  if (found.size() != wanted.size()) {
    return std::string(printed);
  }
  std::vector<Numeral> sorted = wanted;
  std::ranges::sort(sorted, {}, &Numeral::value);
  std::string line;
  std::size_t copied = 0;
  for (std::size_t index = 0; index < found.size(); ++index) {
    const Numeral& numeral = found[index];
    // The members of a set come in any order, so the number in the same place may not be its match.
    const Numeral& match = is_near(numeral, wanted[index], tolerance)
                               ? wanted[index]
                               : nearest_to(numeral.value, sorted);
    if (is_near(numeral, match, tolerance)) {
      const std::size_t start = numeral.text.data() - printed.data();
      line.append(printed.substr(copied, start - copied)).append(match.text);
      copied = start + numeral.text.size();
    }
  }
  return line.append(printed.substr(copied));
}

bool looks_like_prompt(std::string_view line) {
  return trim(line).ends_with(':') || trim(line).ends_with('?');
}

}  // namespace polysetl::judging
