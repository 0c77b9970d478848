#include "services/judge/matching.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "balm/notation.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/dialects.hpp"
#include "services/judge/leniency.hpp"

namespace polysetl::judging {
namespace {

using report::Recording;
using report::ValueSyntax;

/// The part of a long line that is around `offset`.
std::string excerpt(std::string_view line, std::size_t offset) {
  constexpr std::size_t kLongest = 200;
  constexpr std::size_t kLeadIn = 40;
  std::size_t start = line.size() > kLongest && offset > kLeadIn ? offset - kLeadIn : 0;
  while (start > 0 && utf8::is_continuation(line[start])) {
    --start;
  }
  const std::string_view part = utf8::prefix(line.substr(start, 4 * kLongest), kLongest);
  return fmt::format("{}{}{}", start > 0 ? "..." : "", part,
                     start + part.size() < line.size() ? "..." : "");
}

struct Line {
  std::string_view text;
  /// Its place in the whole output, before any lines were left out.
  std::size_t index = 0;
  /// No line feed came after it.
  bool is_open = false;
};

std::vector<Line> lines_in(std::string_view text) {
  std::vector<Line> lines;
  for (const std::string_view line : lines_of(text)) {
    lines.push_back({line, lines.size()});
  }
  if (!lines.empty()) {
    lines.back().is_open = !text.ends_with('\n');
  }
  return lines;
}

std::vector<Line> lines_in(const Recording& recording, bool drops_prompts) {
  std::vector<Line> lines;
  const std::size_t count = recording.lines.size();
  for (std::size_t index = drops_prompts ? recording.lines_before_reading : 0; index < count;
       ++index) {
    const report::PrintedLine& line = recording.lines[index];
    const std::size_t cut = drops_prompts ? line.prompt_length : 0;
    if (cut == 0 || cut < line.text.size()) {
      lines.push_back({std::string_view(line.text).substr(cut), index,
                       recording.is_last_line_open && index + 1 == count});
    }
  }
  return lines;
}

/// One comparison of an expected output with a recording.
class Comparison {
 public:
  Comparison(const Expectation& expectation, const Recording& recording)
      : expectation_(expectation), matching_(expectation.matching), recording_(recording) {}

  [[nodiscard]] std::optional<Difference> between(std::vector<Line> expected,
                                                  std::vector<Line> printed) const {
    if (matching_.ignores_blanks) {
      const auto is_blank_line = [](const Line& line) { return trim(line.text).empty(); };
      std::erase_if(expected, is_blank_line);
      std::erase_if(printed, is_blank_line);
    }
    for (std::size_t due = 0, next = 0; due < expected.size() || next < printed.size(); ++next) {
      const Line* wanted = due < expected.size() ? &expected[due] : nullptr;
      const Line* found = next < printed.size() ? &printed[next] : nullptr;
      if (agree(wanted, found)) {
        ++due;
      } else if (!matching_.ignores_prompts || found == nullptr ||
                 !looks_like_prompt(found->text)) {
        return describe(wanted, found, recording_.lines.size() + next - printed.size());
      }
    }
    return std::nullopt;
  }

 private:
  /// A missing line counts as an empty one by value, so blank lines at the end make no difference.
  [[nodiscard]] bool agree(const Line* wanted, const Line* found) const {
    if (matching_.is_exact && (wanted == nullptr || found == nullptr ||
                               (wanted->is_open != found->is_open && !matching_.ignores_blanks))) {
      return false;
    }
    const std::string_view expected = wanted != nullptr ? wanted->text : "";
    const std::string_view printed = found != nullptr ? found->text : "";
    return texts_agree(expected, printed) ||
           (matching_.tolerance > 0 &&
            texts_agree(expected, with_expected_reals(printed, expected, matching_.tolerance)));
  }

  [[nodiscard]] bool texts_agree(std::string_view expected, std::string_view printed) const {
    if (matching_.is_exact) {
      const auto plain = [&](std::string_view text) {
        const std::string spaced =
            matching_.ignores_blanks ? with_single_blanks(text) : std::string(text);
        return matching_.ignores_case ? in_one_case(spaced) : spaced;
      };
      return plain(expected) == plain(printed);
    }
    return std::ranges::any_of(expectation_.syntaxes, [&](const ValueSyntax& syntax) {
      return report::lines_agree({expected, syntax}, {printed, recording_.syntax}) ||
             (matching_.ignores_case &&
              report::lines_agree({in_one_case(expected), in_one_case(syntax)},
                                  {in_one_case(printed), in_one_case(recording_.syntax)}));
    });
  }

  /// `missing_index` is where the printed line would have been, if there is none.
  [[nodiscard]] Difference describe(const Line* wanted, const Line* found,
                                    std::size_t missing_index) const {
    const std::string_view expected = wanted != nullptr ? wanted->text : "";
    const std::string_view printed = found != nullptr ? found->text : "";
    const std::size_t offset = std::ranges::mismatch(expected, printed).in1 - expected.begin();
    Difference difference;
    difference.line = (found != nullptr ? found->index : missing_index) + 1;
    difference.is_invisible =
        wanted != nullptr && found != nullptr && trim(expected) == trim(printed);
    if (wanted != nullptr) {
      difference.expected = excerpt(expected, offset);
    }
    if (found != nullptr) {
      difference.printed = excerpt(printed, offset);
      difference.origin = recording_.origins[recording_.lines[found->index].origin];
      difference.origin.text = excerpt(difference.origin.text, 0);
    }
    return difference;
  }

  const Expectation& expectation_;
  const Matching& matching_;
  const Recording& recording_;
};

}  // namespace

std::vector<report::ValueSyntax> all_syntaxes() {
  const Source empty("", "");
  std::vector<report::ValueSyntax> syntaxes;
  for (const Dialect* dialect : driver::all_dialects()) {
    for (const cdc::NotationInfo& notation : cdc::kNotations) {
      Settings settings;
      settings.options["notation"] = notation.name;
      report::ValueSyntax syntax = report::ValueSyntax::of(dialect->output_style(empty, settings));
      if (syntaxes.empty() || syntax != syntaxes.back()) {
        syntaxes.push_back(std::move(syntax));
      }
    }
  }
  return syntaxes;
}

std::optional<Difference> find_difference(const Expectation& expectation,
                                          const Recording& recording) {
  std::string text;
  if (expectation.matching.is_exact) {
    text = expectation.bytes;
  } else {
    TextFilter filter(expectation.encoding);
    filter.accept(expectation.bytes, text);
    filter.finish(text);
  }
  const Comparison comparison(expectation, recording);
  std::optional<Difference> difference =
      comparison.between(lines_in(text), lines_in(recording, false));
  // What was printed before reading may be a heading that is expected, so it is tried first.
  if (difference && expectation.matching.ignores_prompts) {
    difference = comparison.between(lines_in(text), lines_in(recording, true));
  }
  return difference;
}

std::string output_of(const Recording& recording, const Matching& matching) {
  std::string bytes;
  for (const Line& line : lines_in(recording, matching.ignores_prompts)) {
    bytes.append(line.text).append(line.is_open ? "" : "\n");
  }
  return bytes;
}

}  // namespace polysetl::judging
