#include "core/analysis/recorder.hpp"

#include <utility>

namespace polysetl::analysis {

Recorder::Recorder(Analysis& table, const syntax::MacroLog& macros, Detail detail)
    : table_(table), detail_(detail), macros_(&macros) {
  std::vector<const Definition*> defined;
  for (const syntax::MacroLog::Entry& macro : macros.entries()) {
    // A library's macros may define others for their own use.
    defined.push_back(is_typed(macro.name.span, macro.name.text) ? &define_macro(macro) : nullptr);
  }
  for (const syntax::MacroLog::Use& use : macros.uses()) {
    const auto& [name, span] = use.name;
    const Definition* macro = use.entry ? defined[*use.entry] : nullptr;
    if (is_typed(span, name)) {
      record(span, macro != nullptr ? *macro : builtin(name, Kind::Macro), Role::Mention);
    }
  }
}

const Definition& Recorder::define_macro(const syntax::MacroLog::Entry& macro) {
  Definition& definition = declare({macro.name.text, Kind::Macro, macro.name.span, macro.extent});
  if (macro.extent.expansion != 0) {
    // Its parameters were typed in another macro, or as that one's arguments.
    return definition;
  }
  definition.detail = heading_of(macro.extent);
  for (const auto& [name, span] : macro.parameters) {
    const Definition& parameter =
        declare({name, Kind::Parameter, span, {}, macro.extent, &definition});
    if (const auto places = macro.words.find(name); places != macro.words.end()) {
      for (const Span place : places->second) {
        record(place, parameter, Role::Mention);
      }
    }
  }
  return definition;
}

std::vector<Span> Recorder::typed_places(Span span, std::string_view name) const {
  if (macros_ != nullptr) {
    return macros_->typed_places(span, name);
  }
  return span.expansion == 0 ? std::vector{span} : std::vector<Span>();
}

Span Recorder::typed_place(Span span, std::string_view name) const {
  const std::vector<Span> places = typed_places(span, name);
  return places.empty() ? span : places.front();
}

Definition& Recorder::define(Definition definition) {
  definition.span = typed_place(definition.span, definition.name);
  return table_.define(std::move(definition));
}

Definition& Recorder::declare(Definition definition, Role role) {
  const Span span = definition.span;
  Definition& entered = define(std::move(definition));
  record(span, entered, role);
  return entered;
}

Definition& Recorder::builtin(std::string_view name, Kind kind, const Definition* package) {
  const std::string prefix = package != nullptr ? package->name + '.' : "";
  Definition*& known = builtins_[prefix + std::string(name)];
  if (known == nullptr) {
    known = &table_.define(
        {.name = std::string(name), .kind = kind, .parent = package, .is_shared = true});
  }
  return *known;
}

void Recorder::record(Span span, const Definition& definition, Role role) {
  if (!is_complete()) {
    unsigned& roles = roles_[&definition];
    const unsigned bit = 1U << static_cast<unsigned>(role);
    if ((std::exchange(roles, roles | bit) & bit) != 0) {
      return;
    }
  }
  const std::vector<Span> places = typed_places(span, definition.name);
  if (places.empty()) {
    return table_.record(span, definition, role);
  }
  if (span.expansion == 0 ||
      recorded_in_macros_.emplace(places[0].source, places[0].begin, &definition, role).second) {
    for (const Span place : places) {
      table_.record(place, definition, role);
    }
  }
}

void Recorder::record_unparsed(Span span, Definition& definition) {
  definition.is_shared = true;
  record(span, definition, Role::Mention);
}

std::string heading_of(Span span, std::string_view ends) {
  return std::string(span.text().substr(0, span.text().find_first_of(ends)));
}

}  // namespace polysetl::analysis
