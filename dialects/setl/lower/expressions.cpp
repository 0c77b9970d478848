#include <algorithm>

#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {

Expr Lowering::lower_expression(const Node& node) {
  const ir::Builder build = at(node);
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      return lower_name(node);
    case Kind::Apply:
      return lower_application(node);
    case Kind::Prefix:
      return lower_prefix(node);
    case Kind::Tuple:
      return build.tuple(lower_in_turn(node.children));
    case Kind::Set:
      return build.set(lower_in_turn(node.children));
    case Kind::ValueBlock:
      return lower_value_block(node);
    case Kind::RoutineValue:
      return value_of(*meaning(view::operand(node)));
    case Kind::CallValue:
      return call_value(node, lower(view::Suffixed(node).base), view::Suffixed(node).arguments);
    case Kind::Assign:
      return lower_assignment(node);
    default:
      return lower_shared_expression(node);
  }
}

Expr Lowering::lower_assignment(const Node& node) {
  const ir::Builder build = at(node);
  const view::Assignment assignment(node);
  // A built-in variable such as `magic` is set by calling a procedure.
  if (assignment.target.kind == Kind::Name && meaning(assignment.target) == nullptr) {
    const Native& setter = internal("set_" + assignment.target.text);
    return build.sequence(
        {build.call(setter, {lower(assignment.value)}), lower(assignment.target)});
  }
  const Expr target = lower_target(assignment.target);
  const Expr value = lower(assignment.value);
  // A variable is read last here too, so `t(n +:= 1) := n` stores the new value of `n`.
  if (value->kind == ir::Kind::Variable && target->kind == ir::Kind::Part && target->has_effects) {
    return build.let_place(target, [&](Expr place) { return build.assign(place, value); });
  }
  return build.assign(target, value);
}

/// A display reads each variable in its turn, unlike an operator or a call, which reads them last.
std::vector<Expr> Lowering::lower_in_turn(const Nodes& nodes) {
  std::vector<Expr> lowered = lower_all(nodes);
  bool has_later_effects = false;
  std::for_each(lowered.rbegin(), lowered.rend(), [&](Expr& item) {
    if (has_later_effects && item->kind == ir::Kind::Variable) {
      item = build_.at(item->span).sequence({item});
    }
    has_later_effects = has_later_effects || item->has_effects;
  });
  return lowered;
}

/// For a Name or a Dot.
Expr Lowering::lower_name(const Node& node) {
  if (const Expr call = lower_call(node, node, {})) {
    return call;
  }
  const Definition* definition = meaning(node);
  if (node.kind == Kind::Dot && (definition == nullptr || definition->role == Role::Selector)) {
    return lower_field(node, lower(view::Suffixed(node).base));
  }
  if (definition == nullptr) {
    const std::optional<Value> value = value_of_word(node.text);
    return value ? at(node).constant(*value) : at(node).sequence({argument_count_});
  }
  return lower_defined(node, *definition);
}

/// The value of a variable, constant or selector.
Expr Lowering::lower_defined(const Node& use, const Definition& definition) {
  assert(definition.role != Role::Routine && definition.role != Role::Refinement);
  if (definition.literal) {
    return at(use).constant(*definition.literal);
  }
  return at(use).variable(translation_.variable_of(definition, build_.function()));
}

/// `x.name` is `x(i)` if `name` is the selector for i, and otherwise `x('name')`.
Expr Lowering::lower_field(const Node& dot, Expr whole) {
  const Definition* selector = meaning(dot);
  const Expr key = selector != nullptr ? lower_defined(dot, *selector)
                                       : at(dot).constant(Value::string(dot.text));
  return at(dot).part(Op::Element, whole, {key});
}

Expr Lowering::lower_place(const Node& node) {
  if (!common::is_name(node)) {
    return lower_shared_place(node);
  }
  const Definition* definition = meaning(node);
  if (node.kind == Kind::Dot && (definition == nullptr || definition->role == Role::Selector)) {
    return lower_field(node, lower_whole(view::Suffixed(node).base));
  }
  assert(definition != nullptr && definition->role == Role::Variable);
  return lower_defined(node, *definition);
}

/// Iterators assign ordinary variables, or any other targets.
Expr Lowering::iterate(const Node& iterators, Iteration iteration, const LoopUser& use) {
  return nest_loops(
      iterators, iteration, [&](const Node& pattern) { return lower_target(pattern); }, use);
}

}  // namespace polysetl::setl
