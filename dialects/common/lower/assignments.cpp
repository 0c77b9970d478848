#include "dialects/common/lower/lowering.hpp"
#include "dialects/common/syntax/operators.hpp"

namespace polysetl::common {

Mode mode_of(const Node& parameter) {
  return parameter.kind == Kind::Read    ? Mode::In
         : parameter.kind == Kind::Write ? Mode::Out
                                         : Mode::InOut;
}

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

Expr Lowering::lower_shared_place(const Node& node) {
  const bool is_part = node.kind == Kind::Images || node.kind == Kind::Slice ||
                       (node.kind == Kind::Apply && !view::Suffixed(node).arguments.empty());
  return is_part
             ? lower_part(node, lower_whole(view::Suffixed(node).base))
             : error(node, "this cannot be assigned to; only a variable, or a part of one, can");
}

Expr Lowering::lower_whole(const Node& node) {
  return with_stack_room([&] { return lower_place(node, true); });
}

Expr Lowering::lower_argument(const Node& node, Mode mode) {
  return mode == Mode::In ? lower(node) : at(node).argument(mode, lower_target(node));
}

Expr Lowering::lower_update(const Node& node) {
  const view::Assignment assignment(node);
  const Expr place = lower_place(assignment.target, node.text != "?");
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
      at(node).extract(find_operator(node.text)->prefix, lower_place(parts.source, true));
  return parts.target != nullptr ? at(node).assign(lower_target(*parts.target), item) : item;
}

}  // namespace polysetl::common
