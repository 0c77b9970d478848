#include <algorithm>

#include "balm/types.hpp"
#include "core/value/set.hpp"
#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {
namespace {

ir::Function& declare_routine(const Body& body, Globals& globals) {
  ir::Function& function =
      globals.module.add_function(shown_name(body.node->text), body.node->span);
  function.is_implicit = globals.vardef != nullptr;
  if (body.node->kind == Kind::Subroutine) {
    globals.interpreter.shared<cdc::TypeRegistry>().note_subroutine(function.code);
  }
  return function;
}

void make_declared_tags(const Resolution& names, Globals& globals) {
  for (const Body& body : names.survey.bodies) {
    for (const auto& [name, tag] : body.tags) {
      if (names.known.declared_tags.contains(name) && !globals.declared_tags.contains(name)) {
        globals.declared_tags[name] =
            globals.interpreter.shared<cdc::TypeRegistry>().make_tag(name);
      }
    }
  }
}

}  // namespace

Globals::Globals(Interpreter& interpreter, Purpose purpose)
    : interpreter(interpreter),
      semantics(interpreter),
      module(semantics, {.is_open = purpose == Purpose::Interact || purpose == Purpose::Export}),
      natives(make_natives(semantics)) {}

ir::Variable& Globals::variable(const std::string& name) {
  ir::Variable*& known = variables[name];
  if (known == nullptr) {
    known = &module.add_static(name, is_alias_table(name) ? nullptr : owner);
    known->value = is_alias_table(name) ? Set::make() : Value();
  }
  return *known;
}

ir::Function& lower_deck(const Resolution& names, Globals& globals) {
  const bool is_open = globals.module.rules().is_open;
  const Node& deck = *names.deck;
  const Survey& survey = names.survey;
  ir::Function& main = globals.module.add_function("the deck", deck.span);
  main.runs_once = true;
  globals.owner = is_open ? nullptr : &main;
  if (names.has_aliases && globals.vardef == nullptr) {
    globals.vardef = &globals.module.add_static("VARDEF");
    globals.vardef->value = Value::boolean(false);
    globals.semantics.follow_aliases(globals.vardef->value, globals.variable("ALIAS1").value,
                                     globals.variable("ALIAS2").value);
  }
  make_declared_tags(names, globals);

  DeckContext context{globals, names, survey.has_indirect_updates()};
  for (const Body& body : survey.bodies) {
    if (body.is_routine()) {
      context.functions[&body] = &declare_routine(body, globals);
    }
  }
  for (const Body& body : survey.bodies) {
    if (body.is_routine()) {
      Lowering(context, body, *context.functions[&body]).lower_routine();
    }
  }
  Lowering outside_routines(context, survey.bodies.front(), main);
  std::vector<std::vector<Expr>> chunks;
  for (const Node* chunk : deck.children) {
    chunks.push_back({outside_routines.lower_statements(*chunk)});
  }

  // A routine that is only ever called directly needs no value, and that helps the optimiser.
  const ir::Builder build(globals.module, main, deck.span);
  std::for_each(survey.bodies.rbegin(), survey.bodies.rend(), [&](const Body& body) {
    if (body.is_routine() && (is_open || context.used.contains(body.node->text))) {
      const Expr definition =
          build.at({}).assign(build.at({}).variable(globals.variable(body.node->text)),
                              build.closure(*context.functions[&body]));
      chunks[body.chunk].push_back(definition);
    }
  });
  std::vector<Expr> steps;
  for (const std::vector<Expr>& chunk : chunks) {
    steps.insert(steps.end(), chunk.rbegin(), chunk.rend());
  }
  main.body = build.sequence(steps);
  return main;
}

}  // namespace polysetl::setlb
