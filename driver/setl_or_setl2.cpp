#include "driver/setl_or_setl2.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/analysis/analysis.hpp"
#include "core/source/text.hpp"
#include "core/syntax/signs.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"

namespace polysetl::driver {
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

/// For a source that does not parse as SETL2.
const Dialect& nearer_dialect(const Source& source, const Findings& as_setl2, bool is_named_setl) {
  const Findings as_setl = setl::check_syntax(source);
  if (count_errors(as_setl) > 0 && !setl2::dialect().lookalike(source.text()).empty()) {
    // It is in a third language, which SETL2's errors go on to name.
    return setl2::dialect();
  }
  const auto setl_distance = distance_of(as_setl);
  const auto setl2_distance = distance_of(as_setl2);
  const bool is_setl =
      setl_distance == setl2_distance ? is_named_setl : setl_distance < setl2_distance;
  return is_setl ? setl::dialect() : setl2::dialect();
}

/// The source must parse as SETL2, so that it includes no file: the sandbox is not yet set up.
bool is_valid_setl(const Source& source) {
  Diagnostics diagnostics;
  const Source* sources = &source;
  const analysis::Analysis table = setl::dialect().analyse({&sources, 1}, {}, diagnostics);
  return !diagnostics.has_errors();
}

/// Whether a name is one of SETL's standard streams, or a call of its library. SETL2 would accept
/// the program, only to fail on reaching that name.
bool needs_setl_library(const setl2::Survey::UnknownName& unknown) {
  return setl::has_builtin(unknown.name) && (unknown.is_called || unknown.name.starts_with("std"));
}

}  // namespace

bool asks_for_setl(const Source& source) {
  return !source.shebang().empty() &&
         syntax::count_signs(source.shebang(), {R"((^#!|[/\s=])setl(\s|$))"}) > 0;
}

const Dialect& setl_or_setl2(const Source& source, Diagnostics* warnings) {
  const bool is_named_setl = lower_case(source.name()).ends_with(".setl");
  const setl2::Survey as_setl2 = setl2::survey(source);
  if (count_errors(as_setl2.findings) > 0) {
    return nearer_dialect(source, as_setl2.findings, is_named_setl);
  }
  const auto take_for_setl2 = [&](std::string_view doubt) -> const Dialect& {
    if (warnings != nullptr) {
      warnings->warning({}, fmt::format("{} {}; -d setl chooses SETL", source.name(), doubt));
    }
    return setl2::dialect();
  };
  const auto missing = std::ranges::find_if(as_setl2.unknown_names, needs_setl_library);
  const bool needs_setl = missing != as_setl2.unknown_names.end();
  const bool is_plainly_setl2 = !as_setl2.has_other_errors && !needs_setl;
  if ((is_plainly_setl2 && !is_named_setl) || count_errors(setl::check_syntax(source)) > 0) {
    return setl2::dialect();
  }
  if (is_plainly_setl2) {
    return is_valid_setl(source)
               ? take_for_setl2("is valid in both SETL2 and SETL, and is taken for SETL2")
               : setl2::dialect();
  }
  if (is_named_setl) {
    return setl::dialect();
  }
  if (needs_setl && !missing->is_surely_reached) {
    // A SETL2 program that never reaches the name runs, and must go on doing so.
    return take_for_setl2(
        fmt::format("is taken for SETL2, but only SETL has '{}'", missing->span.text()));
  }
  return is_valid_setl(source) ? setl::dialect() : setl2::dialect();
}

}  // namespace polysetl::driver
