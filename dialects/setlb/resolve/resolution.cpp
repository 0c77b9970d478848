#include "dialects/setlb/resolve/resolution.hpp"

#include <algorithm>

#include "balm/types.hpp"
#include "core/value/number.hpp"
#include "dialects/setlb/resolve/resolver.hpp"

namespace polysetl::setlb {
namespace {

bool mentions_vardef(const Survey& survey) {
  return std::ranges::any_of(survey.bodies, [](const Body& body) {
    return std::ranges::any_of(
        body.calls, [](const Node* call) { return Application(*call).callee().text == "VARDEF"; });
  });
}

/// A declared name becomes a constant as soon as any CASE has it as a tag.
void declare_names(const Survey& survey, KnownNames& known, Diagnostics& diagnostics) {
  for (const auto& entry : survey.declared) {
    known.visible_to_modules.insert(entry.first);
  }
  for (const auto& entry : survey.definitions) {
    known.visible_to_modules.insert(entry.first);
  }
  for (const Body& body : survey.bodies) {
    for (const auto& [name, tag] : body.tags) {
      const auto declared = survey.declared.find(name);
      if (declared != survey.declared.end() && known.declared_tags.insert(name).second &&
          (declared->second == nullptr || declared->second->value.as_small() != cdc::kBlank)) {
        diagnostics.error(tag->span,
                          fmt::format("{} is a tag, so it must be declared as BLANK.", name));
      }
    }
  }
}

}  // namespace

const Symbol& ResolutionContext::common_symbol(Symbol::Sort sort, const std::string& name) {
  const Symbol*& symbol = common_symbols[{sort, name}];
  if (symbol == nullptr) {
    symbol = &resolution.symbols.emplace_back(Symbol{sort, name});
  }
  return *symbol;
}

bool Resolution::is_assignable(const Node& argument) const {
  const Node* whole = &argument;
  while (is_part(*whole) && !Application(*whole).arguments().empty()) {
    whole = &Application(*whole).callee();
  }
  return whole->kind == Kind::Name && symbol_of(*whole).is_variable() &&
         fixed_routine(*whole) == nullptr;
}

std::optional<Value> constant_tag(const Node& tag) {
  if (applies(tag, Operator::Negate) && Unary(tag).operand().kind == Kind::Literal &&
      Unary(tag).operand().value.is_number()) {
    const Value& number = Unary(tag).operand().value;
    return number.is_integer() ? integers::negate(number) : Value::real(-number.as_real());
  }
  if (tag.kind == Kind::Literal && !tag.value.is_set() && !tag.value.is_tuple()) {
    return tag.value;
  }
  return std::nullopt;
}

Resolution resolve_names(const Node& deck, KnownNames known, bool is_open,
                         const cdc::Damage& damage, Diagnostics& diagnostics) {
  Resolution resolution{&deck, Survey(deck, is_open), std::move(known)};
  const Survey& survey = resolution.survey;
  resolution.has_aliases = is_open || mentions_vardef(survey);
  declare_names(survey, resolution.known, diagnostics);

  ResolutionContext context{resolution, is_open, damage, diagnostics};
  for (const Body& body : survey.bodies) {
    if (body.is_routine()) {
      Resolver(context, body).resolve_routine();
    } else if (body.node->kind == Kind::Module) {
      Resolver(context, body).resolve_statements(Definition(*body.node).body(), body.chunk);
    }
  }
  Resolver outside_routines(context, survey.bodies.front());
  for (std::size_t chunk = 0; chunk < deck.children.size(); ++chunk) {
    outside_routines.resolve_statements(*deck.children[chunk], chunk);
  }
  for (const Appearance& appearance : resolution.appearances) {
    // A DECLARE alone does not take a name from the library.
    if (appearance.symbol->sort == Symbol::Sort::Global &&
        survey.gives_value(appearance.symbol->name)) {
      resolution.known.globals.insert(appearance.symbol->name);
    }
  }
  return resolution;
}

}  // namespace polysetl::setlb
