#include "cli/setl_or_setl2.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"

namespace polysetl::cli {
namespace {

using Findings = std::vector<Diagnostic>;

std::size_t count_errors(const Findings& findings) {
  return std::ranges::count(findings, Severity::Error, &Diagnostic::severity);
}

/// Lower for a dialect that fits better: it finds fewer errors, or else reads further before the
/// first.
std::pair<std::size_t, std::int64_t> distance_of(const Findings& findings) {
  const auto first = std::ranges::find(findings, Severity::Error, &Diagnostic::severity);
  return {count_errors(findings), first != findings.end() ? -std::int64_t{first->span.begin} : 0};
}

/// What `check` finds in a source. It must name no other file, since the sandbox is not yet set up.
Findings check_alone(const Dialect& dialect, const Source& source) {
  Input no_input;
  StringOutput no_output;
  Interpreter interpreter(no_input, no_output);
  Diagnostics diagnostics;
  const Source* sources = &source;
  dialect.open(interpreter, {.purpose = Purpose::Check}).load({&sources, 1}, diagnostics);
  return diagnostics.take();
}

/// Whether SETL2 warns that a name has no value, where the name is one of SETL's standard streams
/// or a call of its library. SETL2 would accept the program, only to fail on reaching that name.
bool needs_setl_library(const Diagnostic& finding) {
  if (finding.span.source == nullptr) {
    return false;
  }
  const std::string name = lower_case(finding.span.text());
  const bool is_called =
      trim(finding.span.source->text().substr(finding.span.end)).starts_with('(');
  return setl::has_builtin(name) && (is_called || name.starts_with("std"));
}

/// Whether nothing before a name could keep a run from reaching it.
bool is_surely_reached(Span name) {
  constexpr std::string_view kControl =
      R"(\b(if|case|loop|in|and|or|procedure|lambda|return|stop|assert)\b|\?)";
  return syntax::count_signs(name.source->text().substr(0, name.begin), {kControl}) == 0;
}

}  // namespace

bool asks_for_setl(const Source& source) {
  return !source.shebang().empty() &&
         syntax::count_signs(source.shebang(), {R"((^#!|[/\s=])setl(\s|$))"}) > 0;
}

const Dialect& setl_or_setl2(const Source& source, Diagnostics* warnings) {
  const bool is_named_setl = lower_case(source.name()).ends_with(".setl");
  const setl2::Survey as_setl2 = setl2::survey(source);
  const bool parses_as_setl2 = count_errors(as_setl2.findings) == 0;
  if (parses_as_setl2 && as_setl2.involves_other_units && !is_named_setl) {
    return setl2::dialect();
  }
  const Findings as_setl = setl::check_syntax(source);
  if (count_errors(as_setl) > 0 && !setl2::dialect().lookalike(source.text()).empty()) {
    // It is in a third language, which SETL2's errors go on to name.
    return setl2::dialect();
  }
  if (!parses_as_setl2 || count_errors(as_setl) > 0) {
    const auto setl_distance = distance_of(as_setl);
    const auto setl2_distance = distance_of(as_setl2.findings);
    const bool is_setl =
        setl_distance == setl2_distance ? is_named_setl : setl_distance < setl2_distance;
    return is_setl ? setl::dialect() : setl2::dialect();
  }
  const Findings checked =
      as_setl2.involves_other_units ? Findings() : check_alone(setl2::dialect(), source);
  // A SETL2 program that never reaches such a name runs, and must go on doing so. Only the file's
  // own name can outweigh that.
  const auto missing = std::ranges::find_if(checked, needs_setl_library);
  const bool runs_as_setl2 =
      count_errors(checked) == 0 &&
      (missing == checked.end() || (!is_named_setl && !is_surely_reached(missing->span)));
  if (runs_as_setl2 && missing != checked.end() && warnings != nullptr) {
    warnings->warning(
        {}, fmt::format("{} is taken for SETL2, but only SETL has '{}'; -d setl chooses SETL",
                        source.name(), missing->span.text()));
  }
  if ((runs_as_setl2 && !is_named_setl) || count_errors(check_alone(setl::dialect(), source)) > 0) {
    return runs_as_setl2 || !is_named_setl ? setl2::dialect() : setl::dialect();
  }
  if (!runs_as_setl2) {
    return setl::dialect();
  }
  if (warnings != nullptr) {
    warnings->warning({}, fmt::format("{} is valid in both SETL2 and SETL, and is taken for SETL2; "
                                      "-d setl chooses SETL",
                                      source.name()));
  }
  return setl2::dialect();
}

}  // namespace polysetl::cli
