#include "services/translate/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <filesystem>

#include "core/source/text.hpp"
#include "driver/dialect_choice.hpp"
#include "driver/options.hpp"
#include "driver/printable.hpp"
#include "services/rules/rules.hpp"
#include "services/translate/draft/passes.hpp"
#include "services/translate/draft/writer.hpp"
#include "services/translate/library/files.hpp"
#include "services/translate/readers/readers.hpp"

namespace polysetl::translating {
namespace {

/// What the translator needs to know of a dialect.
struct Origin {
  std::string_view name;
  std::vector<std::string_view> library_files;
  decltype(&read_setl) read;
  bool clears_iteration_variables;
  /// The `--order` that its sets have, or "" if that is SETL2's.
  std::string_view order;
  /// A string with one of these in it would look like a value in only one of the two outputs.
  std::vector<std::string_view> notation;
};

std::optional<Origin> origin_named(std::string_view name) {
  if (name == "setl") {
    return Origin{name,      setl_library_files(),
                  read_setl, true,
                  "sorted",  {"*", "#T", "#F", "'", "\\\"", "TRUE", "FALSE"}};
  }
  if (name == "setlb") {
    return Origin{name, setlb_library_files(), read_setlb, false, "", {}};
  }
  return std::nullopt;
}

bool has_errors(const std::vector<Finding>& findings) {
  return std::ranges::any_of(findings, [](const Finding& finding) {
    return finding.diagnostic.severity == Severity::Error;
  });
}

/// Values are printed in SETL2's way, unless the program needs its own way anywhere, or has strings
/// that look like values. A line with both ways in it could be misread.
void choose_forms_and_printing(Draft& draft, const Origin& origin) {
  const auto looks_like_value = [&](const Term& term) {
    return term.is(Shape::Literal) && term.text[0] == '"' &&
           std::ranges::any_of(origin.notation, [&](std::string_view mark) {
             return term.text.find(mark) != std::string::npos;
           });
  };
  if (std::ranges::none_of(draft.units(), [&](const Unit* unit) {
        return contains(unit->body, looks_like_value);
      })) {
    Draft trial = draft;
    choose_forms(trial, true);
    if (!helpers_of(trial).contains("denotation")) {
      return choose_forms(draft, true);
    }
  }
  choose_forms(draft, false);
}

void name_program(Draft& draft, const Source& source) {
  std::string name = draft.main.name.empty() ? std::filesystem::path(source.name()).stem().string()
                                             : draft.main.name;
  std::ranges::replace_if(
      name, [](char next) { return !is_name_character(next); }, '_');
  name = lower_case(name.empty() || !is_letter(name[0]) ? "main" : name);
  const bool is_free = draft.safe_name(name) == name && !draft.uses_name(name) &&
                       draft.library.helper(name) == nullptr;
  draft.main.name = draft.fresh_name(is_free ? name : name + "_program");
}

void cite_rule(Finding& finding) {
  const rules::Rule* rule = rules::find_rule(finding.rule);
  assert(finding.rule.empty() || rule != nullptr);
  if (rule != nullptr) {
    std::vector<Note>& notes = finding.diagnostic.notes;
    notes.insert(notes.begin(),
                 {fmt::format("the rule is {0} ({1}); 'polysetl explain {0}' shows it", rule->key,
                              rules::mark_of(*rule))});
  }
}

void finish(Draft& draft, const Source& source, const Origin& origin, Translation& translation) {
  settle_iteration_variables(draft, origin.clears_iteration_variables);
  infer_types(draft);
  note_order_of_operands(draft);
  choose_forms_and_printing(draft, origin);
  place_computations(draft);
  if (has_errors(draft.findings)) {
    return;
  }
  structure_jumps(draft);
  polish(draft);
  name_program(draft, source);
  std::vector<std::string> heading = {
      fmt::format("Translated by Polysetl from the {} program {}.", upper_case(origin.name),
                  driver::printable(std::filesystem::path(source.name()).filename().string()))};
  if (!origin.order.empty()) {
    translation.order = origin.order;
    heading.push_back(fmt::format("{}'s sets are {}, so run it with --order {}.",
                                  upper_case(origin.name), origin.order, origin.order));
  }
  write_program(draft, source, heading, translation);
}

}  // namespace

Translation translate_to_setl2(const Source& source, const driver::RunOptions& options) {
  Translation translation;
  Diagnostics diagnostics;
  try {
    translation.dialect = driver::choose_dialect(source, options.dialect).dialect->name();
    const std::optional<Origin> origin = origin_named(translation.dialect);
    if (!origin) {
      throw SourceError(fmt::format("only SETLB and SETL can be translated, and {} is in {}",
                                    source.name(), upper_case(translation.dialect)));
    }
    const Library library(origin->library_files);
    Draft draft(library);
    translation.included = origin->read(source, options.settings, draft, diagnostics);
    if (!diagnostics.has_errors()) {
      finish(draft, source, *origin, translation);
    }
    translation.findings = std::move(draft.findings);
  } catch (const SourceError& error) {
    diagnostics.add(error.diagnostic());
  }
  // The source's own warnings are for `check` to show.
  for (Diagnostic& diagnostic : diagnostics.take()) {
    if (diagnostic.severity == Severity::Error) {
      translation.findings.push_back({std::move(diagnostic)});
    }
  }
  if (!translation.text) {
    std::erase_if(translation.findings, [](const Finding& finding) {
      return finding.diagnostic.severity != Severity::Error;
    });
  }
  std::ranges::for_each(translation.findings, cite_rule);
  std::ranges::stable_sort(translation.findings, {},
                           [](const Finding& finding) { return finding.diagnostic.span.begin; });
  return translation;
}

}  // namespace polysetl::translating
