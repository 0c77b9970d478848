#include <map>

#include "balm/names/dynamic_names.hpp"
#include "core/syntax/macros.hpp"
#include "dialects/setlb/resolve/aliases.hpp"
#include "dialects/setlb/resolve/front_end.hpp"

namespace polysetl::setlb {
namespace {

using cdc::DynamicNames;

class Tabulator {
 public:
  Tabulator(const Resolution& names, analysis::Recorder& recorder)
      : names_(names), recorder_(recorder) {}

  void run(std::span<const Repetition> repetitions) {
    for (const Body& body : names_.survey.bodies) {
      enter_body(body);
    }
    for (const Appearance& appearance : names_.appearances) {
      if (!syntax::is_fresh_name(appearance.symbol->name)) {
        enter(appearance);
      }
    }
    for (const std::string& name : names_.survey.placeholders) {
      dynamic_.excuse(name);
    }
    if (names_.has_aliases) {
      // The run reads both tables, so a misspelt assignment can have been meant for either.
      recorder_.builtin("ALIAS1", analysis::Kind::Variable);
      recorder_.builtin("ALIAS2", analysis::Kind::Variable);
    }
    dynamic_.finish([](const std::string& name) {
      return is_alias_table(name) ? std::optional(analysis::Kind::Variable) : std::nullopt;
    });
    enter_alias_strings();
    enter_repetitions(repetitions);
  }

 private:
  struct Frame {
    /// Null for the deck itself.
    const analysis::Definition* definition = nullptr;
    const DynamicNames::Routine* routine = nullptr;
    syntax::NameTable<const DynamicNames::Binding*> bindings = {};
  };

  void enter_body(const Body& body) {
    Frame& frame = frames_[&body];
    const Node& node = *body.node;
    if (node.kind == Kind::Module) {
      module_ = frame.definition =
          &recorder_.declare({node.text, analysis::Kind::Package, node.focus, node.span});
    } else if (body.is_routine()) {
      frame.routine = &dynamic_.add_routine({.name = typed_name(node.text),
                                             .kind = analysis::Kind::Procedure,
                                             .span = node.focus,
                                             .extent = node.span,
                                             .parent = body.is_in_module ? module_ : nullptr,
                                             .detail = analysis::heading_of(node.span, ";\n")});
      frame.definition = frame.routine->definition;
    }
  }

  /// For something that belongs to `body`, and first appears at `node`.
  analysis::Definition own_definition(const Node& node, analysis::Kind kind, const Body* body) {
    const bool is_deck = body == nullptr || body->node == names_.deck;
    return {.name = node.text,
            .kind = kind,
            .span = node.focus,
            .scope = is_deck ? Span() : body->node->span,
            .parent = is_deck ? nullptr : frames_[body].definition};
  }

  analysis::Definition variable_at(const Appearance& first) {
    const Body& body = *first.body;
    const bool is_parameter = body.has_parameter(first.symbol->name);
    analysis::Definition variable = own_definition(
        *first.node, is_parameter ? analysis::Kind::Parameter : analysis::Kind::Variable, &body);
    variable.is_implicit = !is_parameter && first.role != analysis::Role::Declare;
    variable.is_excused = names_.survey.placeholders.contains(variable.name);
    return variable;
  }

  void enter(const Appearance& appearance) {
    const Symbol& symbol = *appearance.symbol;
    if (symbol.sort != Symbol::Sort::Global) {
      const analysis::Definition*& definition = definitions_[&symbol];
      definition = definition != nullptr ? definition : &define(appearance);
      return recorder_.record(appearance.node->focus, *definition, appearance.role);
    }
    const Body& body = *appearance.body;
    Frame& frame = frames_[&body];
    const DynamicNames::Binding* binding = nullptr;
    if (body.is_routine() && !body.is_in_module &&
        (body.has_parameter(symbol.name) || body.locals.contains(symbol.name))) {
      const auto [entry, is_new] = frame.bindings.try_emplace(symbol.name);
      if (is_new) {
        entry->second = &dynamic_.bind(variable_at(appearance), frame.routine);
      }
      binding = entry->second;
    }
    dynamic_.record(
        {typed_name(symbol.name), appearance.node->focus, appearance.role, frame.routine, binding});
  }

  const analysis::Definition& define(const Appearance& first) {
    const Symbol& symbol = *first.symbol;
    switch (symbol.sort) {
      case Symbol::Sort::Private:
        return recorder_.define(variable_at(first));
      case Symbol::Sort::Label:
        return recorder_.define(own_definition(*first.node, analysis::Kind::Label, symbol.owner));
      case Symbol::Sort::Tag:
        return recorder_.define(
            own_definition(*first.node, analysis::Kind::Constant, symbol.owner));
      case Symbol::Sort::Unknown:
        // It has a warning of its own, and is offered nowhere as the name that was meant.
        return recorder_.define({.name = symbol.name,
                                 .span = first.node->focus,
                                 .scope = first.node->focus,
                                 .is_implicit = true,
                                 .is_shared = true});
      default:
        return recorder_.builtin(symbol.name, analysis::Kind::Procedure);
    }
  }

  /// An alias may name one of the deck's routines in a string, which must be renamed with it.
  void enter_alias_strings() {
    for (const AliasEntry& entry : find_alias_entries(*names_.deck)) {
      const analysis::Definition* routine = dynamic_.global(entry.function_name());
      if (routine != nullptr && routine->kind == analysis::Kind::Procedure) {
        if (const std::optional<Span> inside = inside_quotes(entry.function())) {
          recorder_.record(*inside, *routine, analysis::Role::Mention);
        }
      }
    }
  }

  /// A name in an ender, QUIT or CONTINUE means whatever it means in the statement's opener.
  void enter_repetitions(std::span<const Repetition> repetitions) {
    std::map<std::pair<const Source*, std::uint32_t>, const analysis::Definition*> used_at;
    for (const analysis::Use& use : recorder_.table().uses()) {
      used_at.emplace(std::pair(use.span.source, use.span.begin), use.definition);
    }
    for (const auto& [word, original, repeated] : repetitions) {
      const Span place = recorder_.typed_place(original, word);
      const auto found = used_at.find({place.source, place.begin});
      if (found != used_at.end() && found->second->name == word) {
        recorder_.record(repeated, *found->second, analysis::Role::Mention);
      }
    }
  }

  const Resolution& names_;
  analysis::Recorder& recorder_;
  DynamicNames dynamic_{recorder_};
  std::unordered_map<const Body*, Frame> frames_;
  /// The last module that was entered. Its routines come straight after it.
  const analysis::Definition* module_ = nullptr;
  /// For every symbol but the globals.
  std::unordered_map<const Symbol*, const analysis::Definition*> definitions_;
};

}  // namespace

void tabulate(const Resolution& names, std::span<const Repetition> repetitions,
              analysis::Recorder& recorder) {
  Tabulator(names, recorder).run(repetitions);
}

}  // namespace polysetl::setlb
