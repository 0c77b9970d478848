#include <fmt/core.h>

#include "dialects/setl2/lower/lowering.hpp"
#include "dialects/setl2/syntax/operators.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_place(const Node& node, bool is_read) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      if (const std::optional<Entity> entity = resolve(node)) {
        return lower_declared_place(node, *entity);
      }
      if (node.kind == Kind::Dot) {
        return lower_dot(node, [&](const Node& left) { return lower_whole(left); });
      }
      undeclared(node).is_assigned = undeclared(node).is_assigned || !is_read;
      return is_read ? lower_name(node) : at(node).variable(*undeclared(node).variable);
    case Kind::Pointed:
      return at(node).part(Op::Element, at(node).variable(linker_.memory),
                           {lower(view::operand(node))});
    case Kind::Self:
      return error(node,
                   "'self' cannot be assigned to; assign to an instance variable by its own name");
    default:
      return lower_shared_place(node);
  }
}

Expr Lowering::lower_declared_place(const Node& node, const Entity& entity) {
  const auto* named = std::get_if<VariableName>(&entity);
  if ((named != nullptr && !named->is_constant) || std::holds_alternative<FieldName>(entity)) {
    return value_of(node, entity);
  }
  if (std::holds_alternative<BuiltinName>(entity)) {
    return error(node,
                 fmt::format("'{}' is a built-in procedure, and cannot be assigned to", node.text),
                 {{fmt::format("to use the name for a variable, declare it: var {};", node.text)}});
  }
  std::string_view what = "a constant";
  if (std::holds_alternative<Routine*>(entity)) {
    what = "a procedure";
  } else if (std::holds_alternative<SelectorName>(entity)) {
    what = "a selector";
  } else if (std::holds_alternative<Unit*>(entity)) {
    what = "a class";
  }
  return error(node, fmt::format("'{}' is {}, and cannot be assigned to", node.text, what));
}

Op Lowering::update_op_of(const Node& update) const {
  return find_operator(update.text)->infix;
}

}  // namespace polysetl::setl2
