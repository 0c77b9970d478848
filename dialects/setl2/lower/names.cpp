#include <fmt/core.h>

#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

/// What a name stands for, plain or qualified. Null for any other node.
const Entity* Lowering::entity_of(const Node& node) const {
  if (node.kind != Kind::Name && node.kind != Kind::Dot) {
    return nullptr;
  }
  const Resolution& resolution = translation_.resolver.resolution(node);
  return resolution.whole == nullptr ? resolution.entity : nullptr;
}

Expr Lowering::own_field(const Node& node) {
  if (self_ == nullptr) {
    return error(node, fmt::format("'{}' belongs to an object, and there is no current object here",
                                   node.text));
  }
  return at(node).member(at(node).variable(*self_),
                         translation_.member_site(node.text, routine_.unit));
}

/// Null unless the entity is a procedure that no SETL2 code defines.
const Native* Lowering::native_of(const Node& use, const Entity& entity) {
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
    const std::string message =
        fmt::format("the built-in procedure {} is not supported", entity.name);
    diagnostics_.warning(use.span, message);
    return &translation_.failing_native(entity.name, message);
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
  if (as<FaultyName>(&entity) != nullptr) {
    return build.temporary();
  }
  const Routine* routine = routine_of(&entity);
  const auto* named = as<BuiltinName>(&entity);
  if ((routine != nullptr && !routine->only_reads()) ||
      (named != nullptr && named->builtin->has_write_parameters())) {
    return error(node,
                 fmt::format("'{}' has write parameters, so it can only be called", node.text));
  }
  if (const Native* native = native_of(node, entity)) {
    return build.constant(Procedure::make(*native));
  }
  if (routine != nullptr && routine->is_method) {
    return self_ != nullptr ? bind_method(node, *routine) : own_field(node);
  }
  if (routine != nullptr) {
    return build.closure(translation_.function_of(*routine));
  }
  return error(
      node,
      as<SelectorName>(&entity) != nullptr
          ? fmt::format("'{0}' is a selector, and can only follow a dot, as in x.{0}", node.text)
          : fmt::format("'{0}' is a class; {0}(...) makes an object of it", node.text));
}

/// A selector or a member; not a qualified name.
Expr Lowering::lower_dot(const Node& node, const std::function<Expr(const Node&)>& lower_left) {
  const ir::Builder build = at(node);
  const Resolution& resolution = translation_.resolver.resolution(node);
  const Expr whole = lower_left(*resolution.whole);
  if (const auto* selector = as<SelectorName>(resolution.entity)) {
    return build.part(Op::Element, whole, {build.constant(selector->index)});
  }
  return build.member(whole, translation_.member_site(node.text, routine_.unit));
}

}  // namespace polysetl::setl2
