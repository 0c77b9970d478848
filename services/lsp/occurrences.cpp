#include "services/lsp/occurrences.hpp"

#include <map>
#include <set>

#include "core/source/text.hpp"
#include "services/lsp/uri.hpp"

namespace polysetl::lsp {
namespace {

/// A use, with the places by which the tables of different files agree on it.
struct PlacedUse {
  analysis::Use use;
  FilePlace place;
  FilePlace definition;
};

/// Adds to `definitions` each that shares a use with one of them, until there are no more.
void add_tied_definitions(const std::vector<PlacedUse>& uses, std::set<FilePlace>& definitions) {
  std::set<FilePlace> places;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const PlacedUse& each : uses) {
      if (written_name(each.use) &&
          definitions.contains(each.definition) != places.contains(each.place)) {
        definitions.insert(each.definition);
        places.insert(each.place);
        has_grown = true;
      }
    }
  }
}

}  // namespace

std::optional<Span> written_name(const analysis::Use& use) {
  Span span = use.span;
  const std::string_view text = span.text();
  const std::string& name = use.definition->name;
  const std::size_t length = std::ranges::find_if_not(text, is_name_character) - text.begin();
  const bool is_name =
      span.expansion == 0 && length > 0 &&
      lower_case(text.substr(0, length)) == lower_case(name.substr(0, name.find('.')));
  span.end = span.begin + length;
  return is_name ? std::optional(span) : std::nullopt;
}

std::string spelling_of(const analysis::Definition& definition) {
  const std::string_view written = definition.span.text();
  return lower_case(written) == lower_case(definition.name) ? std::string(written)
                                                            : definition.name;
}

FilePlace place_of(Span span) {
  return {identity_of(span.source->name()), span.begin};
}

std::vector<std::shared_ptr<const Check>> checks_mentioning(
    Query& query, std::string_view word, const analysis::Definition& definition) {
  std::vector<std::shared_ptr<const Check>> checks = {query.check};
  if (definition.parent == nullptr || definition.parent->kind != analysis::Kind::Procedure) {
    for (const std::filesystem::path& path : query.project.files_containing(word)) {
      if (path != query.source().name()) {
        checks.push_back(query.project.check(path));
      }
    }
  }
  return checks;
}

Occurrences find_occurrences(Query& query, const analysis::Definition& definition) {
  const std::string name = lower_case(definition.name);
  const auto is_namesake = [&](const analysis::Definition& other) {
    return !other.is_builtin() && other.name.size() == name.size() &&
           lower_case(other.name) == name;
  };
  Occurrences found{checks_mentioning(query, name, definition), {}};
  std::vector<PlacedUse> candidates;
  for (const std::shared_ptr<const Check>& check : found.checks) {
    for (const analysis::Use& use : check->table.uses()) {
      if (is_namesake(*use.definition) && query.locator.can_locate(use.span)) {
        candidates.push_back({use, place_of(use.span), place_of(use.definition->span)});
      }
    }
  }
  std::set<FilePlace> wanted = {place_of(definition.span)};
  add_tied_definitions(candidates, wanted);

  std::map<FilePlace, analysis::Use> by_place;
  for (const PlacedUse& each : candidates) {
    if (wanted.contains(each.definition)) {
      by_place.try_emplace(each.place, each.use);
    }
  }
  for (const auto& [place, use] : by_place) {
    found.uses.push_back(use);
  }
  std::erase_if(found.checks, [&](const std::shared_ptr<const Check>& check) {
    return std::ranges::none_of(check->table.definitions(), [&](const auto& other) {
      return is_namesake(*other) && wanted.contains(place_of(other->span));
    });
  });
  return found;
}

}  // namespace polysetl::lsp
