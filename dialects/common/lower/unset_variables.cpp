#include "dialects/common/lower/unset_variables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::common {

std::string explain_unset(std::string_view name, bool is_used_outside,
                          std::vector<std::string> visible_names) {
  const std::string fact = fmt::format("'{}' is never given a value here, so it is om", name);
  if (is_used_outside) {
    return fact + "; a variable of the enclosing code is visible only if it is declared with 'var'";
  }
  std::ranges::sort(visible_names);
  const std::string similar = closest_word(name, visible_names);
  return similar.empty() ? fact : fmt::format("{}; did you mean '{}'?", fact, similar);
}

void warn_of_unset(std::span<const UnsetVariable> variables, std::span<const Source* const> sources,
                   Diagnostics& diagnostics) {
  for (const UnsetVariable& variable : variables) {
    if (std::ranges::find(sources, variable.use.source) != sources.end()) {
      diagnostics.warning(variable.use, variable.explanation);
    }
  }
}

RunError with_notes_on_unset(const RunError& error, std::span<const UnsetVariable> variables) {
  Diagnostic report = error.diagnostic();
  const Source* source = report.span.source;
  for (const UnsetVariable& variable : variables) {
    if (error.has_undefined_operand() && source != nullptr && variable.use.source == source &&
        source->line_number(variable.use.begin) == source->line_number(report.span.begin)) {
      report.notes.push_back({variable.explanation});
    }
  }
  return error.reworded(std::move(report));
}

}  // namespace polysetl::common
