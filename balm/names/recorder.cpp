#include "balm/names/recorder.hpp"

#include "core/source/text.hpp"

namespace polysetl::cdc {

using analysis::Definition;
using analysis::Role;

NameRecorder::NameRecorder(analysis::Analysis& table, const macros::MacroLog& log)
    : table_(table), log_(log) {
  std::vector<const Definition*> defined;
  for (const macros::MacroLog::Entry& macro : log.entries()) {
    // The library's macros define others for their own use.
    defined.push_back(is_typed(macro.span, macro.name) ? &define_macro(macro) : nullptr);
  }
  for (const auto& [name, span, entry] : log.uses()) {
    const Definition* macro = entry ? defined[*entry] : nullptr;
    if (is_typed(span, name)) {
      record(span, macro != nullptr ? *macro : builtin(name, analysis::Kind::Macro), Role::Mention);
    }
  }
}

const Definition& NameRecorder::define_macro(const macros::MacroLog::Entry& macro) {
  Definition& definition = define({macro.name, analysis::Kind::Macro, macro.span, macro.extent});
  record(macro.span, definition, Role::Declare);
  if (macro.extent.expansion != 0) {
    // Its parameters were typed in another macro, or as that one's arguments.
    return definition;
  }
  definition.detail = macro.extent.text().substr(0, macro.extent.text().find('\n'));
  for (const macros::Token& token : macro.parameters) {
    const Definition& parameter =
        define({token.text, analysis::Kind::Parameter, token.span, {}, macro.extent, &definition});
    record(token.span, parameter, Role::Declare);
    if (const auto places = macro.words.find(token.text); places != macro.words.end()) {
      for (const Span place : places->second) {
        record(place, parameter, Role::Mention);
      }
    }
  }
  return definition;
}

Span NameRecorder::typed_place(Span span, std::string_view name) const {
  const std::vector<Span> places = log_.typed_places(span, name);
  return places.empty() ? span : places.front();
}

Definition& NameRecorder::define(Definition definition) {
  definition.span = typed_place(definition.span, definition.name);
  return table_.define(std::move(definition));
}

const Definition& NameRecorder::builtin(const std::string& name, analysis::Kind kind) {
  const Definition*& known = builtins_[name];
  if (known == nullptr) {
    known = &table_.define({.name = name, .kind = kind, .is_shared = true});
  }
  return *known;
}

void NameRecorder::record(Span span, const Definition& definition, Role role) {
  const std::vector<Span> places = log_.typed_places(span, definition.name);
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

}  // namespace polysetl::cdc
