#include "services/lsp/features.hpp"
#include "services/lsp/occurrences.hpp"

namespace polysetl::lsp {

Json definition(Query& query, const Json& params) {
  const analysis::Use* use = query.use_at(params.at("position"));
  return use != nullptr ? query.locator.location(use->definition->span) : Json();
}

Json references(Query& query, const Json& params) {
  const analysis::Use* chosen = query.use_at(params.at("position"));
  if (chosen == nullptr) {
    return nullptr;
  }
  const bool wants_declaration = params.value("/context/includeDeclaration"_json_pointer, true);
  const Occurrences occurrences = find_occurrences(query, *chosen->definition);
  Json locations = Json::array();
  for (const analysis::Use& use : occurrences.uses) {
    if (wants_declaration || !is_declaration(use)) {
      locations.push_back(query.locator.location(use.span));
    }
  }
  return locations;
}

Json document_highlight(Query& query, const Json& params) {
  constexpr int kRead = 2;
  constexpr int kWrite = 3;
  const analysis::Use* chosen = query.use_at(params.at("position"));
  if (chosen == nullptr) {
    return nullptr;
  }
  Json highlights = Json::array();
  for (const analysis::Use& use : query.check->table.uses_of(*chosen->definition)) {
    const bool writes = use.role == analysis::Role::Write || use.role == analysis::Role::Update;
    if (use.span.source == &query.source()) {
      highlights.push_back(
          {{"range", query.locator.range(use.span)}, {"kind", writes ? kWrite : kRead}});
    }
  }
  return highlights;
}

}  // namespace polysetl::lsp
