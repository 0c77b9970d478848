#include "dialects/common/lower/lowering.hpp"

namespace polysetl::common {

Expr Lowering::lower_target(const Node& node) {
  if (node.kind == Kind::Skip) {
    return at(node).skip();
  }
  if (node.kind != Kind::Tuple) {
    return lower_place(node);
  }
  std::vector<Expr> components;
  for (const Node* component : node.children) {
    components.push_back(with_stack_room([&] { return lower_target(*component); }));
  }
  return at(node).tuple(components);
}

Expr Lowering::lower_shared_place(const Node& node) {
  return lower_part(node, lower_whole(view::Suffixed(node).base));
}

Expr Lowering::lower_whole(const Node& node) {
  return with_stack_room([&] { return lower_place(node); });
}

Expr Lowering::lower_argument(const Node& node, Mode mode) {
  return mode == Mode::In ? lower(node) : at(node).argument(mode, lower_target(node));
}

std::vector<Expr> Lowering::lower_arguments(NodeSpan nodes,
                                            const std::function<Mode(std::size_t)>& mode_at) {
  std::vector<Expr> lowered;
  for (const Node* node : nodes) {
    lowered.push_back(lower_argument(*node, mode_at(lowered.size())));
  }
  return lowered;
}

Op Lowering::update_op_of(const Node& update) const {
  return shared_operator(operator_of(update)).infix;
}

Expr Lowering::lower_update(const Node& node) {
  const view::Assignment assignment(node);
  const Expr place = lower_place(assignment.target);
  const Expr operand = lower(assignment.value);
  if (const Op op = update_op_of(node); op != Op::None && !is_comparison(op)) {
    return at(node).update(op, place, operand);
  }
  return at(node).let_place(
      place, [&](Expr held) { return at(node).assign(held, combine(node, held, operand)); });
}

Expr Lowering::lower_extract(const Node& node) {
  const view::Extract parts(node);
  const Expr item =
      at(node).extract(shared_operator(operator_of(node)).prefix, lower_place(parts.source));
  return parts.target != nullptr ? at(node).assign(lower_target(*parts.target), item) : item;
}

}  // namespace polysetl::common
