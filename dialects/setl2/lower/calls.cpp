#include <algorithm>

#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

/// `f(x)` is a call or a look-up, which only a declared procedure settles before the run.
Expr Lowering::lower_call(const Node& call, const Node& callee, NodeSpan arguments,
                          bool is_statement) {
  const ir::Builder build = at(call);
  if (const Entity* entity = entity_of(callee)) {
    if (const Expr lowered = call_entity(call, callee, *entity, arguments)) {
      return lowered;
    }
  } else if (callee.kind == Kind::Dot) {
    const Resolution& part = translation_.resolver.resolution(callee);
    if (part.entity == nullptr && translation_.resolver.member(callee.text)->is_method) {
      const Expr receiver = lower_receiver(*part.whole);
      return build.call_method(receiver, translation_.member_site(callee.text, routine_.unit),
                               lower_all(arguments));
    }
  }
  const Expr value = lower(callee);
  return is_statement || arguments.empty() ? build.call_value(value, lower_all(arguments))
                                           : build.part(Op::Element, value, lower_all(arguments));
}

/// A method changes its receiver where it stands, unless that is in a constant.
Expr Lowering::lower_receiver(const Node& node) {
  const Node* root = &node;
  while (entity_of(*root) == nullptr && (root->kind == Kind::Apply || root->kind == Kind::Images ||
                                         root->kind == Kind::Slice || root->kind == Kind::Dot)) {
    root = root->kind == Kind::Dot ? translation_.resolver.resolution(*root).whole
                                   : &view::Suffixed(*root).base;
  }
  const auto* named = as<VariableName>(entity_of(*root));
  const Expr receiver = lower(node);
  return named != nullptr && named->is_constant ? at(node).sequence({receiver}) : receiver;
}

Expr Lowering::call_entity(const Node& call, const Node& callee, const Entity& entity,
                           NodeSpan arguments) {
  if (const Routine* routine = routine_of(&entity)) {
    return call_routine(call, *routine, arguments);
  }
  if (const auto* named = as<BuiltinName>(&entity)) {
    const auto mode_at = [&](std::size_t index) { return named->builtin->mode_of(index); };
    return at(call).call(*native_of(entity), lower_arguments(arguments, mode_at));
  }
  if (const Native* failing = native_of(entity)) {
    const bool takes_arguments = as<ExternalName>(&entity) != nullptr;
    return at(call).call(*failing, lower_all(takes_arguments ? arguments : NodeSpan()));
  }
  if (const Unit* unit = unit_of(&entity)) {
    return create_object(call, *unit, arguments);
  }
  if (as<AwaitedName>(&entity) != nullptr) {
    return at(call).call_value(value_of(call, entity), lower_all(arguments));
  }
  const auto* named = as<VariableName>(&entity);
  return named != nullptr && named->is_foreign_routine
             ? call_foreign(call, value_of(callee, entity), arguments)
             : nullptr;
}

Expr Lowering::call_routine(const Node& call, const Routine& routine, NodeSpan arguments) {
  const ir::Builder build = at(call);
  assert(arguments.size() == routine.modes.size());
  std::vector<Expr> lowered =
      lower_arguments(arguments, [&](std::size_t index) { return routine.modes[index]; });
  if (routine.is_method) {
    lowered.insert(lowered.begin(), self_at(call));
  }
  if (translation_.resolver.is_replaceable(routine)) {
    return build.call_value(build.variable(translation_.latest_procedure(routine.name)), lowered);
  }
  return build.call(translation_.function_of(routine), lowered);
}

/// The other dialect decides which of its parameters come back.
Expr Lowering::call_foreign(const Node& call, Expr callee, NodeSpan arguments) {
  std::vector<Expr> lowered;
  for (const Node* argument : arguments) {
    const Expr value = lower_receiver(*argument);
    lowered.push_back(at(*argument).argument(
        root_of(*value) != nullptr ? Mode::InOutIfChanged : Mode::In, value));
  }
  return at(call).call_value(callee, lowered);
}

Expr Lowering::create_object(const Node& call, const Unit& unit, NodeSpan arguments) {
  const ir::Builder build = at(call);
  const Routine* create = translation_.resolver.creator_of(call);
  assert(arguments.size() == (create != nullptr ? create->modes.size() : 0));
  // The object comes first, as the receiver of `create`.
  std::vector<Expr> variables = {build.temporary()};
  std::vector<Expr> create_arguments = variables;
  std::vector<Expr> steps;
  const bool has_first_values = std::ranges::any_of(unit.lineage, &Unit::instance_initialiser);
  for (const Expr argument : lower_all(arguments)) {
    // The arguments are evaluated before the instance variables' first values.
    create_arguments.push_back(has_first_values ? variables.emplace_back(build.temporary())
                                                : argument);
    if (has_first_values) {
      steps.push_back(build.assign(create_arguments.back(), argument));
    }
  }
  const Expr object = variables[0];
  steps.push_back(build.assign(object, build.record(translation_.shape_of(unit))));
  for (const Unit* ancestor : unit.lineage) {
    if (ancestor->instance_initialiser != nullptr) {
      steps.push_back(
          build.call(translation_.function_of(*ancestor->instance_initialiser), {object}));
    }
  }
  if (create != nullptr) {
    steps.push_back(build.call(translation_.function_of(*create), create_arguments));
  }
  steps.push_back(object);
  return build.scope(variables, build.sequence(steps));
}

}  // namespace polysetl::setl2
