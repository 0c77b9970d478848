#include "dialects/setl/lower/lowering.hpp"

namespace polysetl::setl {
namespace {

bool is_real_constant(Expr node) {
  return node->kind == ir::Kind::Constant && node->constant().is_real();
}

/// `1 = 1.0` is true, and so is `[1] = [1.0]`. Beside an operand that can be neither a number nor a
/// tuple that holds one, the core's stricter equality gives the same answer.
bool is_equal_only_to_itself(Expr node) {
  return (node->kind == ir::Kind::Constant && !node->constant().is_number()) ||
         node->kind == ir::Kind::Set || (node->kind == ir::Kind::Tuple && node->children.empty());
}

}  // namespace

/// An operator that the program defines, or that the library does.
Expr Lowering::apply_named_operator(const Node& symbol, const std::vector<Expr>& operands) {
  if (const Definition* definition = meaning(symbol)) {
    return call_lowered(symbol, *definition, operands);
  }
  return at(symbol).call(internal(symbol.text), operands);
}

Expr Lowering::lower_prefix(const Node& node) {
  const OperatorKind kind = operator_of(node);
  return kind == OperatorKind::Named || kind == OperatorKind::Plus
             ? apply_named_operator(node, {lower(view::operand(node))})
             : lower_shared_expression(node);
}

Expr Lowering::combine(const Node& symbol, Expr left, Expr right) {
  const ir::Builder build = at(symbol);
  const OperatorKind kind = operator_of(symbol);
  switch (kind) {
    case OperatorKind::Named:
      return apply_named_operator(symbol, {left, right});
    case OperatorKind::Slash:
      // The primitive differs from `/` only in that it truncates a quotient of two integers.
      return is_real_constant(left) || is_real_constant(right)
                 ? build.binary(Op::Divide, left, right)
                 : apply_named_operator(symbol, {left, right});
    case OperatorKind::Equal:
    case OperatorKind::NotEqual:
      if (!is_equal_only_to_itself(left) && !is_equal_only_to_itself(right)) {
        const Expr test = build.binary(Op::Equivalent, left, right);
        return kind == OperatorKind::Equal ? test : build.unary(Op::Not, test);
      }
      break;
    case OperatorKind::In:
    case OperatorKind::NotIn: {
      const Expr test =
          build.binary(is_equal_only_to_itself(left) ? Op::In : Op::InEquivalent, left, right);
      return kind == OperatorKind::In ? test : build.unary(Op::Not, test);
    }
    case OperatorKind::Plus:
      return build.binary(symbol.kind == Kind::Compound ? Op::Accumulate : Op::Add, left, right);
    // The right operand of `and` or `or` becomes the result as it is, whatever its type.
    case OperatorKind::And:
      return build.choose(left, right, build.boolean(false));
    case OperatorKind::Or:
      return build.choose(left, build.boolean(true), right);
    case OperatorKind::Impl:
      // Unlike `and` and `or`, it always evaluates both its operands.
      return build.let(left, [&](Expr premise) {
        return build.let(right, [&](Expr conclusion) {
          return build.either(build.unary(Op::Not, premise), conclusion);
        });
      });
    default:
      break;
  }
  const Op op = entry_of(kind).infix;
  return op != Op::None ? build.binary(op, left, right)
                        : common::Lowering::combine(symbol, left, right);
}

/// `x +:= e` also works when `x` is om, which an image set never is.
Op Lowering::update_op_of(const Node& update) const {
  const OperatorKind kind = operator_of(update);
  if (kind == OperatorKind::Plus && view::Assignment(update).target.kind != Kind::Images) {
    return Op::Accumulate;
  }
  return kind != OperatorKind::Named ? entry_of(kind).infix : Op::None;
}

}  // namespace polysetl::setl
