#include "dialects/setl2/lower/lowering.hpp"
#include "dialects/setl2/syntax/operators.hpp"

namespace polysetl::setl2 {

Expr Lowering::lower(const Node& node) {
  return with_stack_room([&] { return lower_kind(node); });
}

std::vector<Expr> Lowering::lower_all(std::span<const Node* const> nodes) {
  std::vector<Expr> lowered;
  for (const Node* node : nodes) {
    if (node != nullptr) {
      lowered.push_back(lower(*node));
    }
  }
  return lowered;
}

Expr Lowering::lower_kind(const Node& node) {
  const ir::Builder build = at(node);
  switch (node.kind) {
    case Kind::Literal:
      return build.constant(node.value);
    case Kind::Name:
    case Kind::Dot:
      return lower_name(node);
    case Kind::Self:
      // A value rather than a place: in the original, `self.m()` changes only a copy.
      return routine_.self != nullptr ? build.sequence({build.variable(*routine_.self)})
                                      : error(node, "'self' can be used only in a method");
    case Kind::Prefix:
      return build.unary(find_operator(node.text)->prefix, lower(node[0]));
    case Kind::Infix: {
      const Expr left = lower(node[0]);
      return combine(node, left, lower(node[1]));
    }
    case Kind::Compound:
      return lower_compound(node);
    case Kind::Assign: {
      const Expr target = lower_target(node[0]);
      return build.assign(target, lower(node[1]));
    }
    case Kind::Update:
      return lower_update(node);
    case Kind::Extract:
      return lower_extract(node);
    case Kind::Apply:
      return lower_call(node, node[0], std::span(node.children).subspan(1), false);
    case Kind::Images:
    case Kind::Slice:
      return lower_part(node, lower(node[0]));
    case Kind::Pointed:
      return lower_place(node, true);
    case Kind::Tuple:
      return build.tuple(lower_all(node.children));
    case Kind::Set:
      return build.set(lower_all(node.children));
    case Kind::TupleRange:
    case Kind::SetRange:
      return lower_range(node);
    case Kind::TupleFormer:
    case Kind::SetFormer:
      return lower_former(node);
    case Kind::Exists:
      return lower_exists(node);
    case Kind::ForAll:
      return lower_for_all(node);
    case Kind::Lambda:
      return lower_lambda(node);
    case Kind::If:
      return lower_if(node, false);
    case Kind::Case:
      return lower_case_construct(node, false);
    case Kind::For:
    case Kind::While:
    case Kind::Until:
      return lower_loop(node);
    default:
      return error(node, "'-' can skip a component only on the left of an assignment");
  }
}

Expr Lowering::lower_name(const Node& node) {
  if (const std::optional<Entity> entity = resolve(node)) {
    return value_of(node, *entity);
  }
  if (node.kind == Kind::Dot) {
    return lower_dot(node, [&](const Node& left) {
      return left.kind == Kind::Self && routine_.self != nullptr ? at(left).variable(*routine_.self)
                                                                 : lower(left);
    });
  }
  Undeclared& variable = undeclared(node);
  if (variable.first_read.source == nullptr) {
    variable.first_read = node.span;
  }
  return at(node).variable(*variable.variable);
}

/// Applies the infix operator that `symbol` names.
Expr Lowering::combine(const Node& symbol, Expr left, Expr right) {
  const ir::Builder build = at(symbol);
  if (const Op op = find_operator(symbol.text)->infix; op != Op::None) {
    return build.binary(op, left, right);
  }
  if (symbol.text == "notin") {
    return build.unary(Op::Not, build.binary(Op::In, left, right));
  }
  if (symbol.text == "?") {
    return build.let(
        left, [&](Expr held) { return build.choose(build.is_undefined(held), right, held); });
  }
  return symbol.text == "and" ? build.both(left, right) : build.either(left, right);
}

Expr Lowering::lower_part(const Node& node, Expr whole) {
  const Op op = node.kind == Kind::Apply    ? Op::Element
                : node.kind == Kind::Images ? Op::Images
                                            : Op::Slice;
  return at(node).part(op, whole, lower_all(std::span(node.children).subspan(1)));
}

}  // namespace polysetl::setl2
