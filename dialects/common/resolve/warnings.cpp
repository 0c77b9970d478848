#include "dialects/common/resolve/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/source/text.hpp"

namespace polysetl::common {
namespace {

/// The search for a similar name looks at every name, so only the first few variables get one.
constexpr std::size_t kMostSearches = 50;

constexpr auto kForeignToBoth = std::to_array<ForeignName>({
    {"none", false, "the undefined value is written om", "om"},
    {"nil", false, "the undefined value is written om", "om"},
    {"length", true, "the length of x is written #x", "#"},
    {"size", true, "the size of x is written #x", "#"},
    {"println", true, "print writes a line", "print"},
    {"writeln", true, "print writes a line", "print"},
    {"append", true, "to add x to the end of t, write t with:= x"},
    {"sum", true, "the sum of the members of s is written +/s", "+/"},
});

}  // namespace

void explain_foreign_name(UnsetVariable& variable, bool is_called,
                          std::span<const ForeignName> names) {
  for (const std::span<const ForeignName> table : {names, {kForeignToBoth}}) {
    const auto found = std::ranges::find(table, variable.definition->name, &ForeignName::name);
    if (found != table.end() && found->is_called == is_called) {
      variable.reason = found->advice;
      variable.is_plain_mistake = is_called;
      if (!found->replacement.empty()) {
        variable.fixes = {analysis::respelling(variable.use, found->replacement)};
      }
      return;
    }
  }
}

std::string NameWarnings::similar_name(const UnsetVariable& variable) const {
  std::vector<std::string> names = builtins_();
  for (const analysis::Definition* other :
       table_.visible_at(*variable.use.source, variable.use.begin)) {
    names.push_back(other->name);
  }
  std::ranges::sort(names);
  return closest_word(variable.definition->name, names);
}

/// `meant` is the name that it may be a slip for, or "".
Diagnostic NameWarnings::explain(const UnsetVariable& variable, std::string_view meant) {
  const std::string& name = variable.definition->name;
  Diagnostic warning{Severity::Warning, variable.use,
                     fmt::format("'{}' is never given a value here, so it is om", name)};
  if (!variable.reason.empty()) {
    warning.message += "; " + variable.reason;
    warning.fixes = variable.fixes;
    return warning;
  }
  if (!meant.empty()) {
    warning.message += fmt::format("; did you mean '{}'?", meant);
    if (lower_case(variable.use.text()) == name) {
      warning.fixes = {analysis::respelling(variable.use, meant)};
    }
  }
  return warning;
}

void NameWarnings::warn(std::span<const Source* const> sources, Purpose purpose,
                        Diagnostics& diagnostics) const {
  // At the prompt, a later entry may yet read or assign any variable.
  if (purpose == Purpose::Interact || purpose == Purpose::Dump || table_.is_partial()) {
    return;
  }
  std::vector<analysis::Misspelling> slips = analysis::find_slips(table_, sources, builtins_);
  std::map<const analysis::Definition*, const analysis::Misspelling*> unreported;
  for (const analysis::Misspelling& slip : slips) {
    unreported[slip.variable] = &slip;
  }
  std::size_t searches = 0;
  for (const UnsetVariable& variable : unset_) {
    const auto slip = unreported.extract(variable.definition);
    const bool is_wanted = slip || variable.is_plain_mistake || purpose == Purpose::Check;
    if (is_wanted && !variable.definition->is_shared &&
        std::ranges::find(sources, variable.use.source) != sources.end()) {
      const std::string meant = slip                          ? slip.mapped()->meant
                                : ++searches <= kMostSearches ? similar_name(variable)
                                                              : "";
      diagnostics.add(explain(variable, meant));
    }
  }
  for (const analysis::Misspelling& slip : slips) {
    if (unreported.contains(slip.variable)) {
      diagnostics.add(slip.warning());
    }
  }
}

RunError NameWarnings::annotated(const RunError& error) const {
  Diagnostic report = error.diagnostic();
  const Source* source = report.span.source;
  for (const UnsetVariable& variable : unset_) {
    if (error.has_undefined_operand() && source != nullptr && variable.use.source == source &&
        source->line_number(variable.use.begin) == source->line_number(report.span.begin) &&
        report.notes.size() < kMostSearches) {
      report.notes.push_back({explain(variable, similar_name(variable)).message});
    }
  }
  return error.reworded(std::move(report));
}

}  // namespace polysetl::common
