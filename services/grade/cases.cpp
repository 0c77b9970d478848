#include "services/grade/cases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <map>

#include "balm/notation.hpp"
#include "compat/source_files.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "driver/dialects.hpp"

namespace polysetl::grading {
namespace {

/// How each dialect prints values, in each notation that it has.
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

/// Puts `case2` before `case10`.
struct NaturalOrder {
  bool operator()(const std::string& left, const std::string& right) const {
    return strverscmp(left.c_str(), right.c_str()) < 0;
  }
};

}  // namespace

Case::Case(std::string name, std::string input, std::string_view expected, Matching matching,
           const TextEncoding& encoding)
    : name_(std::move(name)), input_(std::move(input)), matching_(matching) {
  std::string text;
  if (matching == Matching::ByBytes) {
    text = expected;
  } else {
    TextFilter filter(encoding);
    filter.accept(expected, text);
    filter.finish(text);
    syntaxes_ = all_syntaxes();
  }
  for (const std::string_view line : lines_of(text)) {
    lines_.emplace_back(line);
  }
  is_last_line_open_ = !text.empty() && !text.ends_with('\n');
}

bool Case::line_matches(const report::Recording& recording, std::size_t index) const {
  const report::StyledLine printed = recording.styled_line(index);
  const std::string_view expected = index < lines_.size() ? lines_[index] : std::string_view();
  if (matching_ == Matching::ByValue) {
    return std::ranges::any_of(syntaxes_, [&](const report::ValueSyntax& syntax) {
      return lines_agree({expected, syntax}, printed);
    });
  }
  return index < std::min(lines_.size(), recording.lines.size()) && printed.text == expected &&
         (is_last_line_open_ && index + 1 == lines_.size()) ==
             (recording.is_last_line_open && index + 1 == recording.lines.size());
}

std::optional<Difference> Case::find_difference(const report::Recording& recording) const {
  const std::size_t count = std::max(lines_.size(), recording.lines.size());
  std::size_t index = 0;
  while (index < count && line_matches(recording, index)) {
    ++index;
  }
  if (index == count) {
    return std::nullopt;
  }
  const bool was_expected = index < lines_.size();
  const bool was_printed = index < recording.lines.size();

  const std::string_view expected = was_expected ? lines_[index] : std::string_view();
  const std::string_view printed = recording.styled_line(index).text;
  const std::size_t offset = std::ranges::mismatch(expected, printed).in1 - expected.begin();
  Difference difference;
  difference.line = index + 1;
  difference.is_invisible = was_expected && was_printed && trim(expected) == trim(printed);
  if (was_expected) {
    difference.expected = excerpt(expected, offset);
  }
  if (was_printed) {
    difference.printed = excerpt(printed, offset);
    difference.origin = recording.origins[recording.lines[index].origin];
    difference.origin.text = excerpt(difference.origin.text, 0);
  }
  return difference;
}

std::vector<Case> read_cases(const std::filesystem::path& folder, Matching matching,
                             const TextEncoding& encoding) {
  struct Files {
    std::filesystem::path input;
    std::filesystem::path expected;
  };
  std::map<std::string, Files, NaturalOrder> found;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = entry.path().stem().string();
    const std::string extension = lower_case(entry.path().extension().string());
    if (!name.starts_with('.') && (extension == ".in" || extension == ".expected")) {
      (extension == ".in" ? found[name].input : found[name].expected) = entry.path();
    }
  }
  if (error) {
    throw SourceError(
        fmt::format("cannot read the folder of cases {}: {}", folder.string(), error.message()));
  }
  if (found.empty()) {
    throw SourceError(fmt::format(
        "{} holds no cases; each is a file NAME.expected, and perhaps NAME.in", folder.string()));
  }
  std::vector<Case> cases;
  for (const auto& [name, files] : found) {
    if (files.expected.empty()) {
      throw SourceError(fmt::format("{} has no {}.expected beside it", files.input.string(), name));
    }
    cases.emplace_back(name, files.input.empty() ? "" : compat::read_bytes(files.input),
                       compat::read_bytes(files.expected), matching, encoding);
  }
  return cases;
}

}  // namespace polysetl::grading
