#include "cli/lsp/occurrences.hpp"

#include <map>
#include <set>

#include "cli/lsp/uri.hpp"
#include "core/source/text.hpp"

namespace polysetl::cli::lsp {
namespace {

std::optional<Span> name_at_start_of(Span span, std::string_view name) {
  const std::string_view text = span.text();
  const std::size_t length = std::ranges::find_if_not(text, is_name_character) - text.begin();
  const bool is_name =
      span.expansion == 0 && length > 0 &&
      lower_case(text.substr(0, length)) == lower_case(name.substr(0, name.find('.')));
  span.end = span.begin + length;
  return is_name ? std::optional(span) : std::nullopt;
}

bool is_local(const analysis::Definition& definition) {
  return definition.parent != nullptr && definition.parent->kind == analysis::Kind::Procedure;
}

/// A name in a macro's text is a use of whatever it means at each use of the macro. This yields
/// `definition`, and all those that are tied to it through such names.
std::set<const analysis::Definition*> namesakes_of(const analysis::Definition& definition,
                                                   const analysis::Analysis& table) {
  std::vector<analysis::Use> candidates;
  std::ranges::copy_if(table.uses(), std::back_inserter(candidates), [&](const analysis::Use& use) {
    return use.definition->name == definition.name && use.span.expansion == 0;
  });
  std::set<const analysis::Definition*> tied = {&definition};
  std::set<std::pair<const Source*, std::uint32_t>> places;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const analysis::Use& use : candidates) {
      const std::pair place(use.span.source, use.span.begin);
      if (tied.contains(use.definition) != places.contains(place)) {
        tied.insert(use.definition);
        places.insert(place);
        has_grown = true;
      }
    }
  }
  return tied;
}

}  // namespace

std::optional<Span> written_name(const analysis::Use& use) {
  return name_at_start_of(use.span, use.definition->name);
}

std::string spelling_of(const analysis::Definition& definition) {
  const std::string_view written = definition.span.text();
  return lower_case(written) == lower_case(definition.name) ? std::string(written)
                                                            : definition.name;
}

std::pair<std::filesystem::path, std::uint32_t> place_of(Span span) {
  return {real_path(span.source->name()), span.begin};
}

Occurrences find_occurrences(Query& query, const analysis::Definition& definition) {
  Occurrences found;
  std::map<std::pair<std::filesystem::path, std::uint32_t>, analysis::Use> by_place;
  const auto add_uses = [&](const std::shared_ptr<const Check>& check,
                            const analysis::Definition& counterpart) {
    found.checks.push_back(check);
    const std::set<const analysis::Definition*> wanted = namesakes_of(counterpart, check->table);
    for (const analysis::Use& use : check->table.uses()) {
      if (wanted.contains(use.definition) && query.locator.can_locate(use.span)) {
        by_place.try_emplace(place_of(use.span), use);
      }
    }
  };
  add_uses(query.check, definition);
  const auto paths = is_local(definition) ? std::vector<std::filesystem::path>()
                                          : query.project.files_containing(definition.name);
  for (const std::filesystem::path& path : paths) {
    if (path == query.source().name()) {
      continue;
    }
    const std::shared_ptr<const Check> check = query.project.check(path);
    for (const auto& other : check->table.definitions()) {
      if (!other->is_builtin() && other->name == definition.name &&
          place_of(other->span) == place_of(definition.span)) {
        add_uses(check, *other);
      }
    }
  }
  for (const auto& [place, use] : by_place) {
    found.uses.push_back(use);
  }
  return found;
}

}  // namespace polysetl::cli::lsp
