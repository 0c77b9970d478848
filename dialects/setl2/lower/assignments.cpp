#include <fmt/core.h>

#include "dialects/setl2/lower/lowering.hpp"
#include "dialects/setl2/syntax/operators.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_target(const Node& node) {
  if (node.kind == Kind::Skip) {
    return at(node).skip();
  }
  if (node.kind != Kind::Tuple) {
    return lower_place(node, false);
  }
  std::vector<Expr> components;
  for (const Node* component : node.children) {
    components.push_back(with_stack_room([&] { return lower_target(*component); }));
  }
  return at(node).tuple(components);
}

/// With `is_read`, the place must already have a value for the assignment to make sense.
Expr Lowering::lower_place(const Node& node, bool is_read) {
  const auto lower_whole = [&](const Node& whole) {
    return with_stack_room([&] { return lower_place(whole, true); });
  };
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      if (const std::optional<Entity> entity = resolve(node)) {
        return lower_declared_place(node, *entity);
      }
      if (node.kind == Kind::Dot) {
        return lower_dot(node, lower_whole);
      }
      undeclared(node).is_assigned = undeclared(node).is_assigned || !is_read;
      return is_read ? lower_name(node) : at(node).variable(*undeclared(node).variable);
    case Kind::Apply:
      if (node.children.size() == 1) {
        break;
      }
      [[fallthrough]];
    case Kind::Images:
    case Kind::Slice:
      return lower_part(node, lower_whole(node[0]));
    case Kind::Pointed:
      return at(node).part(Op::Element, at(node).variable(linker_.memory), {lower(node[0])});
    case Kind::Self:
      return error(node,
                   "'self' cannot be assigned to; assign to an instance variable by its own name");
    default:
      break;
  }
  return error(node, "this cannot be assigned to; only a variable, or a part of one, can");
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

Expr Lowering::lower_update(const Node& node) {
  const Op op = find_operator(node.text)->infix;
  const Expr place = lower_place(node[0], node.text != "?");
  const Expr operand = lower(node[1]);
  if (op != Op::None && !is_comparison(op)) {
    return at(node).update(op, place, operand);
  }
  // Lowered again, since a key may hold a block, and one block cannot stand in two places.
  return at(node).assign(place, combine(node, lower(node[0]), operand));
}

Expr Lowering::lower_extract(const Node& node) {
  const Expr item = at(node).extract(find_operator(node.text)->prefix, lower_place(node[1], true));
  return node.children[0] != nullptr ? at(node).assign(lower_target(node[0]), item) : item;
}

}  // namespace polysetl::setl2
