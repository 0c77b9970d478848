#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Lowering::Lowering(Translation& translation, const Routine& routine)
    : common::Lowering(
          ir::Builder(translation.module, translation.function_of(routine), routine.span),
          {.forms_sets_at_once = translation.has_set_history()}),
      translation_(translation),
      routine_(routine),
      function_(translation.function_of(routine)),
      self_(translation.self_in(routine)) {}

/// Null if the item needs no code.
Expr Lowering::first_value(const Node& item, const Names& names) {
  const Entity* entity = names.here(item.text);
  const Node* value = view::value(item);
  if (value == nullptr || entity == nullptr) {
    return nullptr;
  }
  const ir::Builder build = at(item);
  if (as<FieldName>(entity) != nullptr) {
    return build.assign(own_field(item), lower(*value));
  }
  const auto* named = as<VariableName>(entity);
  if (named == nullptr) {
    return nullptr;
  }
  const Expr variable = build.variable(translation_.variable_of(*entity));
  const Expr assignment = build_.at(item.span).statement(build.assign(variable, lower(*value)));
  // A procedure's constant that is the same in every call is worked out only in the first.
  const bool is_kept = named->is_static && &names == &routine_.names;
  return is_kept ? build.choose(build.is_undefined(variable), assignment) : assignment;
}

void Lowering::lower_initialiser() {
  std::vector<Expr> steps;
  for (const Node* item : routine_.unit.items_of(routine_)) {
    if (const Expr step = first_value(*item, routine_.unit.own)) {
      steps.push_back(step);
    }
  }
  if (!steps.empty()) {
    steps.push_back(build_.undefined());
    function_.body = build_.sequence(steps);
  }
}

/// `names` is where the definition's items have been declared.
void Lowering::lower_body(const Node& definition, const Names& names) {
  const bool is_entry =
      translation_.settings.purpose == Purpose::Interact && definition.kind == Kind::Script;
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
  function_.body = build_.sequence(steps);
  for_each_procedure(definition, names, [&](const Routine& routine) {
    Lowering(translation_, routine).lower_procedure();
  });
}

void Lowering::lower_main() {
  lower_body(*routine_.definition, routine_.unit.own);
  std::vector<Expr> steps;
  for (const Node* item : routine_.definition->children) {
    const Routine* routine = routine_of(routine_.unit.own.here(item->text));
    if (item->kind == Kind::Procedure && routine != nullptr &&
        translation_.resolver.is_replaceable(*routine)) {
      const ir::Builder build = build_.at({});
      steps.push_back(build.assign(build.variable(translation_.latest_procedure(item->text)),
                                   build.closure(translation_.function_of(*routine))));
    }
  }
  steps.push_back(function_.body);
  function_.body = build_.sequence(steps);
}

void Lowering::lower_procedure() {
  for (const Node* parameter : view::Routine(*routine_.definition).parameters.children) {
    function_.parameters.push_back(
        {&translation_.variable_of(*translation_.resolver.resolution(*parameter).entity),
         common::mode_of(*parameter)});
  }
  lower_body(*routine_.definition, routine_.names);
}

Expr Lowering::lower_lambda(const Node& node) {
  const Routine& lambda = *routine_of(translation_.resolver.resolution(node).entity);
  Lowering(translation_, lambda).lower_procedure();
  return at(node).closure(translation_.function_of(lambda));
}

/// A method's bare name is a procedure that calls it on the current instance.
Expr Lowering::bind_method(const Node& node, const Routine& method) {
  ir::Function& bound = translation_.module.add_function(method.name, {}, &function_);
  const ir::Builder build(translation_.module, bound);
  std::vector<Expr> arguments = {build.variable(*self_)};
  for (std::size_t count = method.modes.size(); count > 0; --count) {
    ir::Variable& parameter = translation_.module.add_temporary(bound);
    bound.parameters.push_back({&parameter});
    arguments.push_back(build.variable(parameter));
  }
  bound.body = build.call(translation_.function_of(method), arguments);
  return at(node).closure(bound);
}

}  // namespace polysetl::setl2
