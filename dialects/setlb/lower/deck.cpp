#include <algorithm>

#include "balm/types.hpp"
#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {
namespace {

bool mentions_vardef(const Survey& survey) {
  return std::ranges::any_of(survey.bodies, [](const Body& body) {
    return std::ranges::any_of(
        body.calls, [](const Node* call) { return Application(*call).callee().text == "VARDEF"; });
  });
}

void declare_routine(Body& body, Globals& globals) {
  ir::Function& function =
      globals.module.add_function(shown_name(body.node->text), body.node->span);
  body.function = &function;
  function.is_implicit = globals.vardef != nullptr;
  globals.visible_to_modules.insert(body.node->text);
  if (body.node->kind == Kind::Subroutine) {
    globals.interpreter.shared<balm::TypeRegistry>().note_subroutine(function.code);
  }
}

/// A declared name becomes a constant as soon as any CASE has it as a tag.
void declare_names(const Survey& survey, Globals& globals, Diagnostics& diagnostics) {
  for (const auto& entry : survey.declared) {
    globals.visible_to_modules.insert(entry.first);
  }
  for (const Body& body : survey.bodies) {
    for (const auto& [name, tag] : body.tags) {
      const auto declared = survey.declared.find(name);
      if (declared == survey.declared.end() || globals.declared_tags.contains(name)) {
        continue;
      }
      if (declared->second == nullptr || declared->second->value.as_small() != balm::kBlank) {
        diagnostics.error(tag->span,
                          fmt::format("{} is a tag, so it must be declared as BLANK.", name));
      }
      globals.declared_tags[name] = globals.interpreter.shared<balm::TypeRegistry>().make_tag(name);
    }
  }
}

void warn_of_shared_names(const Survey& survey, Diagnostics& diagnostics) {
  for (const Body& body : survey.bodies) {
    if (!body.is_routine() || body.is_in_module || !survey.is_recursive(body)) {
      continue;
    }
    for (const auto& [name, place] : body.assigned) {
      if (!body.has_parameter(name) && !body.locals.contains(name) &&
          !survey.declared.contains(name)) {
        diagnostics.warning(
            place->span,
            fmt::format("{0} is recursive, and all its calls share the global {1}",
                        shown_name(body.node->text), name),
            {{fmt::format("LOCAL {0}; gives each call its own, and DECLARE {0}; says "
                          "that sharing is meant",
                          name)}});
      }
    }
  }
}

}  // namespace

ir::Function& lower_deck(const Node& deck, Globals& globals, Diagnostics& diagnostics) {
  const bool is_open = globals.module.rules().is_open;
  Survey survey(deck, globals.purpose == Purpose::Interact);
  ir::Function& main = globals.module.add_function("the deck", deck.span);
  main.runs_once = true;
  globals.owner = is_open ? nullptr : &main;
  if (globals.purpose == Purpose::Interact || mentions_vardef(survey)) {
    globals.prepare_aliases();
  }
  declare_names(survey, globals, diagnostics);
  for (Body& body : survey.bodies) {
    if (body.is_routine()) {
      declare_routine(body, globals);
    }
  }

  DeckContext context{globals, survey, diagnostics, survey.has_indirect_updates()};
  for (const Body& body : survey.bodies) {
    if (body.is_routine()) {
      Lowering(context, body, *body.function).lower_routine();
    }
  }
  Lowering outside_routines(context, survey.bodies.front(), main);
  std::vector<std::vector<Expr>> chunks;
  for (const Node* chunk : deck.children) {
    chunks.push_back({outside_routines.lower_statements(*chunk, chunks.size())});
  }

  // A routine that is only ever called directly needs no value, and that helps the optimiser.
  const ir::Builder build(globals.module, main, deck.span);
  std::for_each(survey.bodies.rbegin(), survey.bodies.rend(), [&](const Body& body) {
    if (body.is_routine() && (is_open || context.used.contains(body.node->text))) {
      const Expr definition = build.at({}).assign(
          build.at({}).variable(globals.variable(body.node->text)), build.closure(*body.function));
      chunks[body.chunk].push_back(definition);
    }
  });
  std::vector<Expr> steps;
  for (const std::vector<Expr>& chunk : chunks) {
    steps.insert(steps.end(), chunk.rbegin(), chunk.rend());
  }
  main.body = build.sequence(steps);
  if (globals.purpose == Purpose::Check) {
    warn_of_shared_names(survey, diagnostics);
  }
  return main;
}

}  // namespace polysetl::setlb
