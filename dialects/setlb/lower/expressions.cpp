#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

Expr Lowering::lower(const Node& node) {
  return with_stack_room([&] { return lower_expression(node); });
}

std::vector<Expr> Lowering::lower_all(std::span<const Node* const> nodes) {
  std::vector<Expr> lowered;
  for (const Node* node : nodes) {
    lowered.push_back(lower(*node));
  }
  return lowered;
}

Expr Lowering::lower_expression(const Node& node) {
  const ir::Builder build = at(node);
  switch (node.kind) {
    case Kind::Literal:
      return build.constant(node.value);
    case Kind::Name:
      return lower_name(node);
    case Kind::Operand:
      return operands_.at(node.value.as_small());
    case Kind::NewAtom:
      return call_word(node, "NEWAT.", {});
    case Kind::Choice: {
      const Conditional choice(node);
      return at(choice.condition())
          .choose(lower(choice.condition()), lower(choice.then()), lower(*choice.otherwise()));
    }
    case Kind::Prefix:
    case Kind::Infix:
      return lower_operator(node, std::identity());
    case Kind::Is:
      return build.assign(lower_target(Assignment(node).target()), lower(Assignment(node).value()));
    case Kind::Apply:
      return lower_call(node);
    case Kind::Images:
    case Kind::Slice:
      return lower_part(node, lower(Application(node).callee()));
    case Kind::ImagesOver:
      return call_word(node, "OFB.", lower_all(node.children));
    case Kind::Tuple:
      return build.tuple(lower_all(node.children));
    case Kind::Set:
      return build.set(lower_all(node.children));
    case Kind::Former:
      return build.form_set(lower_loops(Former(node).iterators()), lower(Former(node).member()));
    case Kind::Exists:
      return lower_exists(node);
    case Kind::ForAll: {
      const Node& iterators = Quantifier(node).iterators();
      return build.for_all(lower_loops(iterators, false), lower(*Iterators(iterators).condition()));
    }
    default:
      assert(node.kind == Kind::Compound);
      return lower_compound(node);
  }
}

Expr Lowering::lower_part(const Node& node, Expr whole) {
  const ir::Builder build = at(node);
  if (node.kind != Kind::Slice) {
    return build.part(node.kind == Kind::Apply ? Op::FlatElement : Op::FlatImages, whole,
                      lower_all(Application(node).arguments()));
  }
  const Slice slice(node);
  const Expr first = lower(slice.first());
  if (slice.count() == nullptr) {
    return build.part(Op::Slice, whole, {first});
  }
  // The core's slices go from a first position to a last, so the first is needed twice.
  const bool is_simple = first->kind == ir::Kind::Constant || first->kind == ir::Kind::Variable;
  const Expr held = is_simple ? first : scoped_.emplace_back(build.temporary());
  return build.part(Op::Slice, whole,
                    {is_simple ? first : build.assign(held, first),
                     call_word(node, "SUBSTR.", {held, lower(*slice.count())})});
}

}  // namespace polysetl::setlb
