#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower_expression(const Node& node) {
  switch (node.kind) {
    case Kind::Name:
    case Kind::Dot:
      return lower_name(node);
    case Kind::Self:
      // A value rather than a place: in the original, `self.m()` changes only a copy.
      return self_ != nullptr ? at(node).sequence({at(node).variable(*self_)})
                              : error(node, "'self' can be used only in a method");
    case Kind::Apply: {
      const view::Suffixed call(node);
      return lower_call(node, call.base, call.arguments, false);
    }
    case Kind::Pointed:
      return lower_place(node, true);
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
  return lower_dot(node, [&](const Node& left) {
    return left.kind == Kind::Self && self_ != nullptr ? at(left).variable(*self_) : lower(left);
  });
}

Expr Lowering::combine(const Node& symbol, Expr left, Expr right) {
  return combine_shared(symbol, left, right);
}

}  // namespace polysetl::setl2
