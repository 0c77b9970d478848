#include <fmt/core.h>

#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {
namespace {

/// Lowers the procedures that `definition` holds.
void lower_procedures_in(Linker& linker, const Node& definition, const Names& names) {
  for (const Node* item : definition.children) {
    Routine* const* routine = item->kind == Kind::Procedure
                                  ? std::get_if<Routine*>(names.find_here(item->text))
                                  : nullptr;
    if (routine != nullptr && (*routine)->definition == item) {
      with_stack_room([&] { Lowering(linker, **routine).lower_procedure(); });
    }
  }
}

}  // namespace

void lower_unit(Linker& linker, Unit& unit) {
  const auto phase_of = [&](const Node& item, bool is_public) -> std::size_t {
    if (item.kind == Kind::Const) {
      return is_public ? 0 : 1;
    }
    return item.kind == (unit.is_class() ? Kind::ClassVar : Kind::Var) ? 2
                                                                       : unit.initialisers.size();
  };
  for (std::size_t phase = 0; phase < unit.initialisers.size(); ++phase) {
    Routine& routine =
        linker.add_bare_routine(unit.name, unit.specification->focus, unit, nullptr, unit.own);
    Lowering(linker, routine).lower_initialisers([&](const Node& item, bool is_public) {
      return phase_of(item, is_public) == phase;
    });
    unit.initialisers[phase] = routine.function.body != nullptr ? &routine.function : nullptr;
  }
  if (unit.instance_initialiser != nullptr) {
    Lowering(linker, *unit.instance_initialiser)
        .lower_initialisers(
            [](const Node& item, bool /*is_public*/) { return item.kind == Kind::Var; });
  }
  if (unit.body != nullptr) {
    lower_procedures_in(linker, *unit.body, unit.own);
  }
}

void lower_program(Linker& linker, Routine& main) {
  Lowering(linker, main).lower_main();
}

Lowering::Lowering(Linker& linker, Routine& routine)
    : common::Lowering(ir::Builder(linker.module(), routine.function, routine.function.span),
                       linker.diagnostics(), {.forms_sets_at_once = linker.has_set_history()}),
      linker_(linker),
      routine_(routine),
      names_(&routine.names) {}

/// Null if the item needs no code.
Expr Lowering::first_value(const Node& item, const Names& names) {
  const Entity* entity = names.find_here(item.text);
  const Node* value = view::value(item);
  if (value == nullptr || entity == nullptr) {
    return nullptr;
  }
  const ir::Builder build = at(item);
  if (std::holds_alternative<FieldName>(*entity)) {
    return build.assign(own_field(item), lower(*value));
  }
  const auto* named = std::get_if<VariableName>(entity);
  if (named == nullptr) {
    return nullptr;
  }
  const Expr variable = build.variable(*named->variable);
  const Expr assignment = build_.at(item.span).statement(build.assign(variable, lower(*value)));
  // A procedure's constant that is the same in every call is worked out only in the first.
  const bool is_kept = named->variable->is_static && &names == &routine_.names;
  return is_kept ? build.choose(build.is_undefined(variable), assignment) : assignment;
}

void Lowering::lower_initialisers(const std::function<bool(const Node&, bool)>& is_wanted) {
  std::vector<Expr> steps;
  routine_.unit.for_each_item([&](const Node& item, bool is_public) {
    if (const Expr step =
            is_wanted(item, is_public) ? first_value(item, routine_.unit.own) : nullptr) {
      steps.push_back(step);
    }
  });
  if (!steps.empty()) {
    steps.push_back(build_.undefined());
    routine_.function.body = build_.sequence(steps);
  }
  report_unset_variables();
}

/// `names` is where the definition's items have been declared.
void Lowering::lower_body(const Node& definition, const Names& names) {
  const bool is_entry = linker_.is_interactive() && definition.kind == Kind::Script;
  const Native* show = is_entry ? &internal("(echo)") : nullptr;
  std::vector<Expr> steps;
  for (const Kind kind : {Kind::Const, Kind::Var, Kind::Block}) {
    for (const Node* item : definition.children) {
      if (item->kind != kind) {
        continue;
      }
      if (const Expr step =
              kind == Kind::Block ? lower_block(*item, show) : first_value(*item, names)) {
        steps.push_back(step);
      }
    }
  }
  steps.push_back(build_.undefined());
  routine_.function.body = build_.sequence(steps);
  report_unset_variables();
  lower_procedures_in(linker_, definition, names);
}

void Lowering::lower_main() {
  lower_body(*routine_.definition, routine_.unit.own);
  std::vector<Expr> steps;
  for (const Node* item : routine_.definition->children) {
    Routine* const* routine = std::get_if<Routine*>(routine_.unit.own.find_here(item->text));
    if (item->kind == Kind::Procedure && routine != nullptr && linker_.is_replaceable(**routine)) {
      const ir::Builder build = build_.at({});
      steps.push_back(build.assign(build.variable(linker_.latest_procedure(item->text)),
                                   build.closure((*routine)->function)));
    }
  }
  steps.push_back(routine_.function.body);
  routine_.function.body = build_.sequence(steps);
}

void Lowering::lower_procedure() {
  const Node& definition = *routine_.definition;
  const Nodes& parameters = view::Routine(definition).parameters.children;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Node& parameter = *parameters[index];
    ir::Variable& variable = linker_.module().add_local(parameter.text, routine_.function);
    routine_.function.parameters.push_back({&variable, routine_.modes[index]});
    if (!routine_.names.declare(parameter.text, VariableName{&variable})) {
      error(parameter, fmt::format("'{}' is declared twice", parameter.text));
    }
  }
  for (const Node* item : definition.children) {
    linker_.declare(*item, routine_.unit, &routine_, routine_.names);
  }
  lower_body(definition, routine_.names);
}

Expr Lowering::lower_lambda(const Node& node) {
  Routine& lambda = linker_.add_routine(node, routine_.unit, &routine_, routine_.names);
  if (std::ranges::any_of(lambda.modes, [](Mode mode) { return mode != Mode::In; })) {
    return error(view::Routine(node).parameters, "a lambda cannot have 'rw' or 'wr' parameters");
  }
  Lowering(linker_, lambda).lower_procedure();
  return at(node).closure(lambda.function);
}

/// A method's bare name is a procedure that calls it on the current instance.
Expr Lowering::bind_method(const Node& node, Routine& method) {
  Routine& bound =
      linker_.add_bare_routine(method.name, {}, routine_.unit, &routine_, routine_.names);
  const ir::Builder build(linker_.module(), bound.function);
  std::vector<Expr> arguments = {build.variable(*routine_.self)};
  for (std::size_t count = method.modes.size(); count > 0; --count) {
    ir::Variable& parameter = linker_.module().add_temporary(bound.function);
    bound.function.parameters.push_back({&parameter});
    arguments.push_back(build.variable(parameter));
  }
  bound.function.body = build.call(method.function, arguments);
  return at(node).closure(bound.function);
}

}  // namespace polysetl::setl2
