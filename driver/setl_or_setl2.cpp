#include "driver/setl_or_setl2.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>

#include "core/source/text.hpp"
#include "dialects/common/resolve/programs.hpp"
#include "dialects/setl/resolve/front_end.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/resolve/survey.hpp"
#include "dialects/setl2/setl2.hpp"

namespace polysetl::driver {
namespace {

using SetlParse = std::shared_ptr<setl::Parse>;
using Setl2Parse = std::shared_ptr<setl2::Parse>;
using setl2::UnknownName;

std::optional<Diagnostic> first_error_of(Diagnostics findings) {
  for (Diagnostic& finding : findings.take()) {
    if (finding.severity == Severity::Error) {
      return std::move(finding);
    }
  }
  return std::nullopt;
}

/// A program whose included files have not been read can be judged only by its syntax.
std::optional<Diagnostic> first_error_in_setl(const SetlParse& parse) {
  if (parse->lacks_files) {
    return first_error_of(parse->findings);
  }
  const Settings settings{.purpose = Purpose::Dump, .parses = {parse}};
  analysis::Analysis table;
  Diagnostics findings;
  setl::FrontEnd(settings, table, common::Recorder::Detail::Brief)
      .resolve(parse->sources, findings);
  return first_error_of(std::move(findings));
}

/// Lower for a dialect that fits better: it finds fewer errors, or else reads further before the
/// first.
std::pair<std::size_t, std::int64_t> distance_of(const common::Parse& parse) {
  const std::optional<Diagnostic> first = first_error_of(parse.findings);
  return {parse.findings.error_count(), first ? -std::int64_t{first->span.begin} : 0};
}

/// Whether a name is one of SETL's standard streams, or a call of its library. SETL2 would accept
/// the program, only to fail on reaching that name.
bool needs_setl_library(const UnknownName& unknown) {
  return setl::find_builtin(unknown.name) != nullptr &&
         (unknown.is_called || unknown.name.starts_with("std"));
}

/// The first place in a source that is not SETL2, with the hints for it.
Diagnostic first_departure(const Source& source, const setl2::Examination& as_setl2) {
  const std::optional<Diagnostic> error = first_error_of(as_setl2.findings);
  const auto missing = std::ranges::find_if(as_setl2.unknown_names, needs_setl_library);
  if (missing != as_setl2.unknown_names.end() &&
      (!error || missing->span.end < error->span.begin)) {
    const std::string lack = fmt::format("there is no built-in '{}'", missing->name);
    return {Severity::Error, missing->span,
            missing->advice.empty() ? lack : lack + "; " + missing->advice};
  }
  assert(error);
  Diagnostics hinted;
  hinted.add(error.value_or(Diagnostic()));
  setl2::add_hints(source, hinted);
  return hinted.take().front();
}

/// The line that an edit is in, as it would be after the edit. Empty if that is too long to show.
std::string line_after(const Edit& edit) {
  constexpr std::size_t kLongest = 100;
  const Source& source = *edit.span.source;
  const std::string_view line = source.line(source.line_number(edit.span.begin));
  const std::size_t column = edit.span.begin - (line.data() - source.text().data());
  const std::string mended = std::string(line).replace(column, edit.span.text().size(), edit.text);
  return std::string(trim(mended).size() <= kLongest ? trim(mended) : "");
}

/// The warning for a file that runs as the dialect `taken`, because `departure` rules out
/// `expected`.
Diagnostic announcement(const Diagnostic& departure, std::string_view taken,
                        std::string_view expected) {
  assert(departure.span.source != nullptr);
  const bool has_hint = !departure.notes.empty() && departure.notes.front().span.source == nullptr;
  std::vector<Note> notes = {{fmt::format(
      "in {}, {}", expected, has_hint ? departure.notes.front().message : departure.message)}};
  if (const std::string line =
          departure.fixes.empty() ? "" : line_after(departure.fixes.front().edits.front());
      !line.empty()) {
    notes.push_back({"write: " + line});
  }
  notes.push_back({"the two divide and print differently; choose with -d setl or -d setl2"});
  return {.severity = Severity::Warning,
          .span = departure.span,
          .message = fmt::format("{} runs as {}, because this is not {}",
                                 departure.span.source->name(), taken, expected),
          .notes = std::move(notes),
          .fixes = departure.fixes};
}

Diagnostic doubt_about_setl2(const Source& source, std::string_view doubt) {
  return {Severity::Warning, {}, fmt::format("{} {}; -d setl chooses SETL", source.name(), doubt)};
}

bool has_syntax_errors(const Setl2Parse& parse) {
  return parse->findings.has_errors();
}

/// Whether every part of a file stands inside a program, a package or a class.
bool has_only_whole_units(const Setl2Parse& parse) {
  return !parse->units.empty() &&
         std::ranges::count(parse->units, common::Kind::Script, &common::Node::kind) == 0;
}

/// The dialect of `.setl` files that make one program. `as_setl` is null if it has not been made.
std::vector<Choice> judge_program(const std::vector<Setl2Parse>& as_setl2, SetlParse as_setl) {
  const auto take_for_setl = [&] {
    return std::vector(as_setl2.size(), Choice{&setl::dialect(), {}, as_setl});
  };
  if (std::ranges::any_of(as_setl2, has_syntax_errors)) {
    return take_for_setl();
  }
  const setl2::Examination examination = setl2::examine(as_setl2);
  if (examination.findings.has_errors()) {
    return take_for_setl();
  }
  as_setl = as_setl != nullptr ? as_setl : setl::parse_sources(as_setl2.front()->sources);
  const bool is_whole = std::ranges::all_of(as_setl2, has_only_whole_units);
  const bool needs_setl =
      std::ranges::any_of(examination.unknown_names, [&](const UnknownName& unknown) {
        return needs_setl_library(unknown) ||
               (!is_whole && setl::is_backtracking_word(unknown.name));
      });
  // Procedures by themselves may call others that are in a file which has not been given.
  const bool has_only_procedures = std::ranges::all_of(
      as_setl->units,
      [](const common::Node* unit) { return common::is_file_of_procedures(*unit); });
  if (!as_setl->findings.has_errors() && (needs_setl || has_only_procedures)) {
    return take_for_setl();
  }
  const std::optional<Diagnostic> departure = first_error_in_setl(as_setl);
  if (!departure && !is_whole) {
    return take_for_setl();
  }
  std::vector<Choice> choices;
  choices.reserve(as_setl2.size());
  for (const Setl2Parse& parse : as_setl2) {
    choices.push_back({&setl2::dialect(), {}, parse});
  }
  choices.front().warnings = {
      departure ? announcement(*departure, "SETL2", "SETL")
                : doubt_about_setl2(*as_setl->sources.front(),
                                    "is valid in both SETL2 and SETL, and is taken for SETL2")};
  return choices;
}

/// Whether several files are the parts of one program, rather than programs or SETL2 units that
/// each have a dialect of their own.
bool are_one_program(const std::vector<Setl2Parse>& as_setl2, const SetlParse& as_setl) {
  const auto is_main = [](const common::Node* unit) {
    return common::is_program(*unit) && !common::is_file_of_procedures(*unit);
  };
  const auto stands_alone = [&](const Setl2Parse& parse) {
    return !has_syntax_errors(parse) && setl2::involves_other_units(*parse) &&
           (has_only_whole_units(parse) || first_error_in_setl(as_setl));
  };
  return std::ranges::count_if(as_setl->units, is_main) <= 1 &&
         std::ranges::none_of(as_setl2, stands_alone);
}

}  // namespace

Choice choose_preferring_setl2(const Source& source) {
  const Setl2Parse as_setl2 = setl2::parse_source(source);
  const setl2::Examination examination = setl2::examine({as_setl2});
  const auto missing = std::ranges::find_if(examination.unknown_names, needs_setl_library);
  const bool has_errors = examination.findings.has_errors();
  Choice choice{&setl2::dialect(), {}, as_setl2};
  if (!has_errors && missing == examination.unknown_names.end()) {
    return choice;
  }
  const SetlParse as_setl = setl::parse_sources(std::array{&source});
  bool is_setl = false;
  if (has_syntax_errors(as_setl2)) {
    const bool is_in_third_language =
        as_setl->findings.has_errors() && !setl2::dialect().lookalike(source.text()).empty();
    is_setl = !is_in_third_language && distance_of(*as_setl) < distance_of(*as_setl2);
  } else if (has_errors || missing->is_surely_reached) {
    is_setl = !first_error_in_setl(as_setl);
  } else if (!as_setl->findings.has_errors()) {
    // A SETL2 program that never reaches the name runs, and must go on doing so.
    choice.warnings = {doubt_about_setl2(
        source, fmt::format("is taken for SETL2, but only SETL has '{}'", missing->span.text()))};
  }
  return is_setl ? Choice{&setl::dialect(),
                          {announcement(first_departure(source, examination), "SETL", "SETL2")},
                          as_setl}
                 : choice;
}

std::vector<Choice> choose_preferring_setl(std::span<const Source* const> sources) {
  std::vector<Setl2Parse> as_setl2;
  for (const Source* source : sources) {
    as_setl2.push_back(setl2::parse_source(*source));
  }
  if (sources.size() > 1) {
    if (const SetlParse as_setl = setl::parse_sources(sources);
        are_one_program(as_setl2, as_setl)) {
      return judge_program(as_setl2, as_setl);
    }
  }
  std::vector<Choice> choices;
  choices.reserve(as_setl2.size());
  for (const Setl2Parse& parse : as_setl2) {
    choices.push_back(judge_program({parse}, nullptr).front());
  }
  return choices;
}

}  // namespace polysetl::driver
