#include <fmt/core.h>

#include "dialects/setl2/lower/lowering.hpp"
#include "dialects/setl2/syntax/operators.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_place(const Node& node, bool /*is_read*/) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      if (const Entity* entity = entity_of(node)) {
        return lower_declared_place(node, *entity);
      }
      return lower_dot(node, [&](const Node& left) { return lower_whole(left); });
    case Kind::Pointed:
      return at(node).part(Op::Element, at(node).variable(translation_.memory),
                           {lower(view::operand(node))});
    case Kind::Self:
      return error(node,
                   "'self' cannot be assigned to; assign to an instance variable by its own name");
    default:
      return lower_shared_place(node);
  }
}

Expr Lowering::lower_declared_place(const Node& node, const Entity& entity) {
  const auto* named = as<VariableName>(&entity);
  if ((named != nullptr && !named->is_constant) || as<FieldName>(&entity) != nullptr ||
      as<FaultyName>(&entity) != nullptr) {
    return value_of(node, entity);
  }
  if (as<BuiltinName>(&entity) != nullptr || as<ExternalName>(&entity) != nullptr) {
    return error(node,
                 fmt::format("'{}' is a built-in procedure, and cannot be assigned to", node.text),
                 {{fmt::format("to use the name for a variable, declare it: var {};", node.text)}});
  }
  std::string_view what = "a constant";
  if (routine_of(&entity) != nullptr) {
    what = "a procedure";
  } else if (as<SelectorName>(&entity) != nullptr) {
    what = "a selector";
  } else if (unit_of(&entity) != nullptr) {
    what = "a class";
  }
  return error(node, fmt::format("'{}' is {}, and cannot be assigned to", node.text, what));
}

Op Lowering::update_op_of(const Node& update) const {
  return find_operator(update.text)->infix;
}

}  // namespace polysetl::setl2
