#include <fmt/core.h>

#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_expression(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      return lower_name(node);
    case Kind::Self:
      // A value rather than a place: in the original, `self.m()` changes only a copy.
      return at(node).sequence({self_at(node)});
    case Kind::Apply:
      return lower_call(node, view::Suffixed(node).base, view::Suffixed(node).arguments, false);
    case Kind::Pointed:
      return lower_place(node);
    case Kind::Lambda:
      return lower_lambda(node);
    default:
      return lower_shared_expression(node);
  }
}

Expr Lowering::lower_name(const Node& node) {
  if (const Entity* entity = entity_of(node)) {
    return value_of(node, *entity);
  }
  const Node& whole = *translation_.resolver.resolution(node).whole;
  return lower_dot(node, whole.kind == Kind::Self ? self_at(whole) : lower(whole));
}

Expr Lowering::lower_place(const Node& node) {
  if (node.kind == Kind::Pointed) {
    return at(node).part(Op::Element, at(node).variable(translation_.memory),
                         {lower(view::operand(node))});
  }
  if (!common::is_name(node)) {
    return lower_shared_place(node);
  }
  const Resolution& resolution = translation_.resolver.resolution(node);
  return resolution.whole != nullptr ? lower_dot(node, lower_whole(*resolution.whole))
                                     : value_of(node, *resolution.entity);
}

/// What a name stands for, plain or qualified. Null for any other node.
const Entity* Lowering::entity_of(const Node& node) const {
  if (!common::is_name(node)) {
    return nullptr;
  }
  const Resolution& resolution = translation_.resolver.resolution(node);
  return resolution.whole == nullptr ? resolution.entity : nullptr;
}

Expr Lowering::self_at(const Node& node) const {
  assert(self_ != nullptr && "the resolver allows this only where there is a current object");
  return at(node).variable(*self_);
}

Expr Lowering::own_field(const Node& node) {
  return at(node).member(self_at(node), translation_.member_site(node.text, routine_.unit));
}

/// Null unless the entity is a procedure that no SETL2 code defines.
const Native* Lowering::native_of(const Entity& entity) {
  if (const auto* named = as<BuiltinName>(&entity)) {
    return &translation_.native(*named->builtin);
  }
  if (const auto* external = as<ExternalName>(&entity)) {
    return &translation_.failing_native(
        entity.name,
        fmt::format(
            "{} is not supported: it belongs to the native package {}, which is written in C",
            entity.name, external->package->name));
  }
  if (as<UnsupportedName>(&entity) != nullptr) {
    return &translation_.failing_native(entity.name, UnsupportedName::message(entity.name));
  }
  return nullptr;
}

Expr Lowering::value_of(const Node& node, const Entity& entity) {
  const ir::Builder build = at(node);
  if (as<VariableName>(&entity) != nullptr) {
    return build.variable(translation_.variable_of(entity));
  }
  if (const auto* literal = as<LiteralName>(&entity)) {
    return build.constant(literal->value);
  }
  if (as<FieldName>(&entity) != nullptr) {
    return own_field(node);
  }
  if (as<AwaitedName>(&entity) != nullptr) {
    return build.variable(translation_.latest_procedure(entity.name));
  }
  if (const Native* native = native_of(entity)) {
    return build.constant(Procedure::make(*native));
  }
  const Routine* routine = routine_of(&entity);
  assert(routine != nullptr && routine->only_reads() &&
         "the resolver lets no other name be a value");
  return routine->is_method ? bind_method(node, *routine)
                            : build.closure(translation_.function_of(*routine));
}

/// For a Dot that names a selector or a member, rather than being a qualified name.
Expr Lowering::lower_dot(const Node& node, Expr whole) {
  const ir::Builder build = at(node);
  if (const auto* selector = as<SelectorName>(translation_.resolver.resolution(node).entity)) {
    return build.part(Op::Element, whole, {build.constant(selector->index)});
  }
  return build.member(whole, translation_.member_site(node.text, routine_.unit));
}

}  // namespace polysetl::setl2
