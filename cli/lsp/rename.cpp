// Where variables need no declaration, a careless rename changes a program without any error: the
// new name may merge with another, or hide one. So a rename is first tried on a copy of the
// project, and is refused unless every name there is bound just as it was before.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cli/lsp/features.hpp"
#include "cli/lsp/occurrences.hpp"
#include "core/source/text.hpp"

namespace polysetl::cli::lsp {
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

/// The places in a source where `name` is written but is no use in itself, as in a macro's text.
std::vector<Span> unresolved_spellings(Query& query, const Source& source, std::string_view name) {
  std::set<std::uint32_t> resolved;
  for (const analysis::Use& use : query.check->table.uses()) {
    if (use.span.source == &source && written_name(use)) {
      resolved.insert(use.span.begin);
    }
  }
  std::vector<Span> spans;
  for (const Lexeme& lexeme : query.project.lexemes_in(source, *query.check->dialect)) {
    if (lexeme.kind == Lexeme::Class::Name && !resolved.contains(lexeme.span.begin) &&
        lower_case(lexeme.span.text()) == lower_case(name)) {
      spans.push_back(lexeme.span);
    }
  }
  return spans;
}

std::vector<Edit> edits_for(Query& query, const Occurrences& occurrences, const std::string& name) {
  // Two checks may each have read a file, and all its edits must be to one of the copies.
  std::map<std::filesystem::path, const Source*> sources;
  std::map<std::pair<std::filesystem::path, std::uint32_t>, Edit> by_place;
  const auto add = [&](Span span) {
    const auto place = place_of(span);
    span.source = sources.try_emplace(place.first, span.source).first->second;
    by_place.try_emplace(place, Edit{span, name});
  };
  std::set<const Source*> searched;
  for (const analysis::Use& use : occurrences.uses) {
    if (const std::optional<Span> span = written_name(use)) {
      add(*span);
    } else if (searched.insert(use.span.source).second) {
      std::ranges::for_each(unresolved_spellings(query, *use.span.source, use.definition->name),
                            add);
    }
  }
  std::vector<Edit> edits;
  edits.reserve(by_place.size());
  for (auto& [place, edit] : by_place) {
    edits.push_back(std::move(edit));
  }
  return edits;
}

/// For each use in the file, in the order of the text, a number that tells its definition. The
/// built-ins all have zero.
std::vector<std::size_t> bindings_in(const Check& check) {
  std::vector<analysis::Use> uses = check.table.uses();
  std::erase_if(uses, [&](const analysis::Use& use) { return use.span.source != &check.source(); });
  std::ranges::stable_sort(uses, {}, [](const analysis::Use& use) { return use.span.begin; });
  std::map<const analysis::Definition*, std::size_t> numbers;
  std::vector<std::size_t> bindings;
  bindings.reserve(uses.size());
  for (const analysis::Use& use : uses) {
    const std::size_t number =
        numbers.try_emplace(use.definition, numbers.size() + 1).first->second;
    bindings.push_back(use.definition->is_builtin() ? 0 : number);
  }
  return bindings;
}

void require_same_meaning(const Check& before, const Check& after, const std::string& name) {
  const auto errors_in = [](const Check& check) {
    return std::ranges::count(check.diagnostics, Severity::Error, &Diagnostic::severity);
  };
  if (errors_in(after) > errors_in(before)) {
    const auto error = std::ranges::find(after.diagnostics, Severity::Error, &Diagnostic::severity);
    refuse_rename(fmt::format("The name '{}' would cause an error in {}: {}.", name,
                              file_name_of(before), error->message));
  }
  if (after.dialect != before.dialect || bindings_in(after) != bindings_in(before)) {
    refuse_rename(fmt::format("The name '{}' would change what some name in {} stands for.", name,
                              file_name_of(before)));
  }
}

void try_on_copy(Query& query, const Occurrences& occurrences, const std::vector<Edit>& edits,
                 const std::string& name) {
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
  for (const std::shared_ptr<const Check>& before : occurrences.checks) {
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
    if (check->table.is_partial()) {
      refuse_rename(fmt::format("Mend the syntax errors in {} first, since they may hide a use.",
                                file_name_of(*check)));
    }
  }
  const std::vector<Edit> edits = edits_for(query, occurrences, name);
  try_on_copy(query, occurrences, edits, name);
  return query.locator.changes(edits);
}

}  // namespace polysetl::cli::lsp
