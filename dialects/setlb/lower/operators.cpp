#include "dialects/setlb/lower/lowering.hpp"

// The built-in operators, and their aliases.
namespace polysetl::setlb {
namespace {

bool is_logical(const Node& node) {
  return applies(node, Operator::And) || applies(node, Operator::Or);
}

}  // namespace

/// Whether the node is sure to yield a truth value, rather than a longer bit string. It looks at
/// only the first few nodes, so that a long chain of operators does not take quadratic time.
bool Lowering::yields_truth(const Node& node) const {
  constexpr int kMostNodes = 64;
  int count = 0;
  bool is_sure = globals_.vardef == nullptr;
  syntax::walk(&node, [&](const Node& part) {
    if (++count < kMostNodes && (is_logical(part) || applies(part, Operator::Not))) {
      return true;
    }
    is_sure &= part.kind == Kind::Exists || part.kind == Kind::ForAll ||
               (is_operator(part) && is_comparison(operator_of(part).primitive));
    return false;
  });
  return is_sure;
}

Expr Lowering::apply_built_in(const Node& node, ir::Exprs operands) {
  const ir::Builder build = at(node);
  if (const Op op = operator_of(node).primitive; op != Op::None) {
    return operands.size() == 1 ? build.unary(op, operands[0])
                                : build.binary(op, operands[0], operands[1]);
  }
  if (applies(node, Operator::Tail)) {
    return build.part(Op::Slice, operands[0], {build.integer(2)});
  }
  return call_word(node, node.text + '.', operands);
}

Expr Lowering::lower_operator(const Node& node, const Finish& finish) {
  return is_logical(node) ? finish(lower_logic(node))
                          : apply_operator(node, lower_all(node.children), finish);
}

Expr Lowering::lower_logic(const Node& node) {
  const ir::Builder build = at(node);
  const bool is_or = applies(node, Operator::Or);
  const Expr left = lower(Binary(node).left());
  const Expr right = lower(Binary(node).right());
  if (yields_truth(node)) {
    return is_or ? build.either(left, right) : build.both(left, right);
  }
  return build.let(left, [&](Expr first) {
    return build.choose(build.binary(Op::Equal, first, build.boolean(is_or)), first,
                        apply_operator(node, {first, right}, std::identity()));
  });
}

Expr Lowering::apply_operator(const Node& node, std::vector<Expr> operands, const Finish& finish) {
  if (globals_.vardef == nullptr || is_about_kinds(node.tag<Operator>())) {
    return finish(apply_built_in(node, operands));
  }
  const Op op = operator_of(node).primitive;
  return with_alias(
      node, op != Op::None ? cdc::routine_name_of(op) : node.text, std::move(operands),
      [&](ir::Exprs held) { return apply_built_in(node, held); }, finish);
}

/// The operands are needed twice: to find an alias, and then for whatever is called. So each is
/// kept in a temporary, unless it is a constant or a variable that cannot change in between.
Expr Lowering::with_alias(const Node& node, std::string_view name, std::vector<Expr> operands,
                          const Usual& usual, const Finish& finish) {
  const ir::Builder build = at(node);
  const Expr alias = build.temporary();
  std::vector<Expr> held = {alias};
  std::vector<Expr> steps;
  std::vector<Expr> query = {build.constant(Value::string(name))};
  const bool may_change =
      operands.back()->has_effects && operands.back()->kind != ir::Kind::Argument;
  for (Expr& operand : operands) {
    const bool is_stable = operand->kind == ir::Kind::Constant ||
                           operand->kind == ir::Kind::Argument ||
                           (operand->kind == ir::Kind::Variable && !may_change);
    if (!is_stable) {
      steps.push_back(build.assign(held.emplace_back(build.temporary()), operand));
      operand = held.back();
    }
    query.push_back(operand->kind == ir::Kind::Argument ? operand->children[0] : operand);
  }
  steps.push_back(build.assign(
      alias, build.choose(build.variable(*globals_.vardef), call_word(node, "ALIAS.", query))));
  steps.push_back(build.choose(build.is_undefined(alias), finish(usual(operands)),
                               finish(build.call_value(alias, operands))));
  return build.scope(held, build.sequence(steps));
}

}  // namespace polysetl::setlb
