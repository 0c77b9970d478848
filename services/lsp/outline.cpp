#include <algorithm>

#include "services/lsp/features.hpp"
#include "services/lsp/occurrences.hpp"
#include "services/lsp/symbol_kinds.hpp"

namespace polysetl::lsp {
namespace {

struct Heading {
  const analysis::Definition* definition;
  Span name;
  /// It covers the name.
  Span extent;
};

/// The passing variables of a procedure would only crowd the outline.
bool belongs_in_outline(const analysis::Definition& definition) {
  return definition.kind != analysis::Kind::Parameter &&
         !(definition.is_implicit && definition.parent != nullptr &&
           definition.parent->kind == analysis::Kind::Procedure);
}

bool is_unit(const analysis::Definition& definition) {
  return definition.kind == analysis::Kind::Package || definition.kind == analysis::Kind::Class;
}

/// A unit and its procedures are declared twice, in its specification and in its body.
bool is_second_declaration(const analysis::Use& use) {
  const analysis::Definition& definition = *use.definition;
  const analysis::Definition* owner = is_unit(definition) ? &definition : definition.parent;
  return use.role == analysis::Role::Declare && use.span != definition.span && owner != nullptr &&
         is_unit(*owner);
}

bool is_within(const analysis::Definition* definition, const analysis::Definition& owner) {
  while (definition != nullptr && definition->parent != &owner) {
    definition = definition->parent;
  }
  return definition != nullptr;
}

/// The table gives no extent to the body of a unit, so it is taken to end with its last member.
void stretch_over_members(std::vector<Heading>& headings) {
  Heading* unit = nullptr;
  for (Heading& heading : headings) {
    if (unit != nullptr && is_within(heading.definition, *unit->definition)) {
      unit->extent = covering(unit->extent, heading.extent);
    } else if (is_unit(*heading.definition)) {
      unit = &heading;
    }
  }
}

/// In the order of the text, with each before those that it contains.
std::vector<Heading> headings_in(const Check& check) {
  std::vector<Heading> headings;
  const auto add = [&](const analysis::Definition& definition, Span name, Span extent) {
    if (name.source == &check.source() && name.expansion == 0 && belongs_in_outline(definition)) {
      headings.push_back(
          {&definition, name, extent.source == name.source ? covering(name, extent) : name});
    }
  };
  for (const auto& definition : check.table.definitions()) {
    add(*definition, definition->span, definition->extent);
  }
  for (const analysis::Use& use : check.table.uses()) {
    if (is_second_declaration(use)) {
      add(*use.definition, use.span, {});
    }
  }
  std::ranges::stable_sort(headings, {}, [](const Heading& heading) {
    return std::pair(heading.extent.begin, -std::int64_t{heading.extent.end});
  });
  stretch_over_members(headings);
  return headings;
}

Json describe_heading(Query& query, const Heading& heading) {
  Json symbol = {
      {"name", spelling_of(*heading.definition)},
      {"kind", among(query.abilities.symbol_kinds, terms_for(heading.definition->kind).symbol)}};
  if (query.abilities.nests_symbols) {
    symbol["detail"] = heading.definition->detail;
    symbol["range"] = query.locator.range(heading.extent);
    symbol["selectionRange"] = query.locator.range(heading.name);
  } else {
    symbol["location"] = query.locator.location(heading.extent);
    if (heading.definition->parent != nullptr) {
      symbol["containerName"] = spelling_of(*heading.definition->parent);
    }
  }
  return symbol;
}

/// Takes from `headings` those that end by `end`, and nests them up to `levels` deep.
Json take_symbols(Query& query, std::span<const Heading>& headings, std::uint32_t end, int levels) {
  Json symbols = Json::array();
  while (!headings.empty() && headings.front().extent.end <= end) {
    const Heading& heading = headings.front();
    headings = headings.subspan(1);
    Json symbol = describe_heading(query, heading);
    if (levels > 1 && heading.extent != heading.name) {
      symbol["children"] = take_symbols(query, headings, heading.extent.end, levels - 1);
    }
    symbols.push_back(std::move(symbol));
  }
  return symbols;
}

}  // namespace

Json document_symbol(Query& query, const Json& /*params*/) {
  // Both sides recurse over JSON, so its depth must not be left to the program.
  constexpr int kMostLevels = 32;
  const std::vector<Heading> all = headings_in(*query.check);
  std::span<const Heading> headings = all;
  return take_symbols(query, headings, query.source().text().size(),
                      query.abilities.nests_symbols ? kMostLevels : 1);
}

}  // namespace polysetl::lsp
