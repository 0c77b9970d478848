// Where variables need no declaration, a careless rename changes a program without any error: the
// new name may merge with another, or hide one. So a rename is first tried on a copy of the
// project, and is refused unless every name there is bound just as it was before.
#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "services/lsp/features.hpp"
#include "services/lsp/occurrences.hpp"

namespace polysetl::lsp {
namespace {

[[noreturn]] void refuse_rename(const std::string& reason) {
  throw Refusal(ErrorCode::RequestFailed, reason);
}

std::string file_name_of(const Check& check) {
  return std::filesystem::path(check.source().name()).filename();
}

const analysis::Use& renamable_use(Query& query, const Json& params) {
  const analysis::Use* use = query.use_at(params.at("position"));
  if (use == nullptr || !written_name(*use)) {
    refuse_rename("Only a name that the program defines can be renamed.");
  }
  return *use;
}

/// Whether a word is reserved can depend on the rest of the program, so that is left to the trial.
void require_name(const std::string& name) {
  if (name.empty() || !is_letter(name[0]) || !std::ranges::all_of(name, is_name_character)) {
    refuse_rename(fmt::format(
        "'{}' is not a name, which is a letter and then any letters, digits or underscores.",
        name));
  }
}

std::size_t count_errors(const Check& check) {
  return std::ranges::count(check.diagnostics, Severity::Error, &Diagnostic::severity);
}

/// Whether an error may have kept the table from knowing what some appearance of `name` means.
bool may_hide_use(const Project& project, const Check& check, std::string_view name) {
  const auto is_unresolved = [&](const Lexeme& lexeme) {
    return lower_case(lexeme.span.text()) == lower_case(name) &&
           check.table.use_at(check.source(), lexeme.span.begin) == nullptr;
  };
  return check.table.is_partial() ||
         (count_errors(check) > 0 &&
          std::ranges::any_of(project.lexemes_in(check.source(), *check.dialect), is_unresolved));
}

std::vector<Edit> edits_for(const Occurrences& occurrences, const std::string& name) {
  // Two checks may each have read a file, and all its edits must be to one of the copies.
  std::map<std::filesystem::path, const Source*> sources;
  std::vector<Edit> edits;
  for (const analysis::Use& use : occurrences.uses) {
    std::optional<Span> span = written_name(use);
    if (!span) {
      refuse_rename(
          fmt::format("The name comes out of a macro at {}, so it must be changed by hand.",
                      location_of(use.span)));
    }
    span->source = sources.try_emplace(place_of(*span).first, span->source).first->second;
    edits.push_back({*span, name});
  }
  return edits;
}

/// What a use stands for, in terms that no respelling changes.
struct Binding {
  /// The file of the definition, given only at its first use, and never for a built-in.
  std::filesystem::path file;
  /// Definitions are numbered in the order of their first uses.
  std::size_t number = 0;

  bool operator==(const Binding&) const = default;
};

/// One for each use in the file, in the order of the text.
std::vector<Binding> bindings_in(const Check& check) {
  std::vector<analysis::Use> uses = check.table.uses();
  std::erase_if(uses, [&](const analysis::Use& use) { return use.span.source != &check.source(); });
  std::ranges::stable_sort(uses, {}, [](const analysis::Use& use) { return use.span.begin; });
  std::map<const analysis::Definition*, std::size_t> numbers;
  std::vector<Binding> bindings;
  bindings.reserve(uses.size());
  for (const analysis::Use& use : uses) {
    const auto [entry, is_first] = numbers.try_emplace(use.definition, numbers.size());
    const bool has_file = is_first && !use.definition->is_builtin();
    bindings.push_back({has_file ? place_of(use.definition->span).first : "", entry->second});
  }
  return bindings;
}

void require_same_meaning(const Check& before, const Check& after, const std::string& name) {
  if (count_errors(after) > count_errors(before)) {
    const auto error = std::ranges::find(after.diagnostics, Severity::Error, &Diagnostic::severity);
    refuse_rename(fmt::format("The name '{}' would cause an error in {}: {}.", name,
                              file_name_of(before), error->message));
  }
  if (after.dialect != before.dialect || bindings_in(after) != bindings_in(before)) {
    refuse_rename(fmt::format("The name '{}' would change what some name in {} stands for.", name,
                              file_name_of(before)));
  }
}

void try_on_copy(Query& query, const std::vector<std::shared_ptr<const Check>>& checks,
                 const std::vector<Edit>& edits, const std::string& name) {
  Project copy(query.project.options(), query.project.unit());
  for (const auto& [path, document] : query.project.documents()) {
    copy.open(document);
  }
  for (const auto& [source, own_edits] : edits_by_source(edits)) {
    const Locator::MappedSource& file = query.locator.mapped(*source);
    Document edited = file.document;
    edited.text.replace(file.map.replacements_for(own_edits));
    copy.open(std::move(edited));
  }
  for (const std::shared_ptr<const Check>& before : checks) {
    require_same_meaning(*before, *copy.check(before->source().name()), name);
  }
}

}  // namespace

Json prepare_rename(Query& query, const Json& params) {
  const analysis::Use& use = renamable_use(query, params);
  return query.locator.range(written_name(use).value_or(use.span));
}

Json rename(Query& query, const Json& params) {
  const analysis::Use& use = renamable_use(query, params);
  const auto name = params.at("newName").get<std::string>();
  require_name(name);
  const Occurrences occurrences = find_occurrences(query, *use.definition);
  for (const std::shared_ptr<const Check>& check : occurrences.checks) {
    if (may_hide_use(query.project, *check, use.definition->name)) {
      refuse_rename(fmt::format("Mend the errors in {} first, since they may hide a use.",
                                file_name_of(*check)));
    }
  }
  const std::vector<Edit> edits = edits_for(occurrences, name);
  // A file that never mentions the old name may have a use of its own for the new one.
  std::vector<std::shared_ptr<const Check>> checks = occurrences.checks;
  std::ranges::move(checks_mentioning(query, name, *use.definition), std::back_inserter(checks));
  try_on_copy(query, checks, edits, name);
  return query.locator.changes(edits);
}

}  // namespace polysetl::lsp
