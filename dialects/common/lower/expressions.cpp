#include "dialects/common/lower/lowering.hpp"

namespace polysetl::common {

Expr Lowering::lower(const Node& node) {
  return with_stack_room([&] { return lower_expression(node); });
}

std::vector<Expr> Lowering::lower_all(NodeSpan nodes) {
  std::vector<Expr> lowered;
  for (const Node* node : nodes) {
    if (node != nullptr) {
      lowered.push_back(lower(*node));
    }
  }
  return lowered;
}

Expr Lowering::lower_shared_expression(const Node& node) {
  const ir::Builder build = at(node);
  switch (node.kind) {
    case Kind::Literal:
      return build.constant(node.value);
    case Kind::Prefix:
      return build.unary(shared_operator(operator_of(node)).prefix, lower(view::operand(node)));
    case Kind::Infix: {
      const view::Infix operands(node);
      const Expr left = lower(operands.left);
      return combine(node, left, lower(operands.right));
    }
    case Kind::Compound:
      return lower_compound(node);
    case Kind::Assign: {
      const view::Assignment assignment(node);
      const Expr target = lower_target(assignment.target);
      return build.assign(target, lower(assignment.value));
    }
    case Kind::Update:
      return lower_update(node);
    case Kind::Extract:
      return lower_extract(node);
    case Kind::Images:
    case Kind::Slice:
      return lower_part(node, lower(view::Suffixed(node).base));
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
    case Kind::If:
      return lower_if(node, false);
    case Kind::Case:
      return lower_case_construct(node, false);
    default:
      assert(node.kind == Kind::Loop && "the resolver lets nothing else stand for a value");
      return lower_loop(node);
  }
}

Expr Lowering::combine(const Node& symbol, Expr left, Expr right) {
  const ir::Builder build = at(symbol);
  switch (operator_of(symbol)) {
    case OperatorKind::NotIn:
      return build.unary(Op::Not, build.binary(Op::In, left, right));
    case OperatorKind::Default:
      return build.let(
          left, [&](Expr held) { return build.choose(build.is_undefined(held), right, held); });
    case OperatorKind::And:
      return build.both(left, right);
    case OperatorKind::Or:
      return build.either(left, right);
    default:
      return build.binary(shared_operator(operator_of(symbol)).infix, left, right);
  }
}

/// For an Apply, Images or Slice.
Expr Lowering::lower_part(const Node& node, Expr whole) {
  assert(node.kind == Kind::Apply || node.kind == Kind::Images || node.kind == Kind::Slice);
  const Op op = node.kind == Kind::Apply    ? Op::Element
                : node.kind == Kind::Images ? Op::Images
                                            : Op::Slice;
  return at(node).part(op, whole, lower_all(view::Suffixed(node).arguments));
}

}  // namespace polysetl::common
