#include "dialects/common/lower/lowering.hpp"
#include "dialects/common/syntax/operators.hpp"

namespace polysetl::common {

Semantics& inert_semantics() {
  static Semantics semantics;
  return semantics;
}

Expr Lowering::error(const Node& node, std::string message, std::vector<Note> notes) {
  diagnostics_.error(node.focus, std::move(message), std::move(notes));
  // A variable can stand wherever any other node can.
  return at(node).temporary();
}

bool Lowering::check_count(const Node& call, std::string_view name, std::size_t least,
                           std::size_t most, std::size_t given) {
  if (given < least || given > most) {
    error(call, wrong_count_message(name, least, most, given));
  }
  return given >= least && given <= most;
}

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
      return build.unary(find_operator(node.text)->prefix, lower(view::operand(node)));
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
    case Kind::Loop:
      return lower_loop(node);
    default:
      return error(node, "'-' can skip a component only on the left of an assignment");
  }
}

Expr Lowering::combine_shared(const Node& symbol, Expr left, Expr right) {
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

/// For an Apply, Images or Slice.
Expr Lowering::lower_part(const Node& node, Expr whole) {
  const Op op = node.kind == Kind::Apply    ? Op::Element
                : node.kind == Kind::Images ? Op::Images
                                            : Op::Slice;
  return at(node).part(op, whole, lower_all(view::Suffixed(node).arguments));
}

}  // namespace polysetl::common
