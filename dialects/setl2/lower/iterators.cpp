#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

/// A power set is never built just to be looped over.
Expr Lowering::lower_member_source(const Node& source, const Node* pattern) {
  const ir::Builder build = at(source);
  const bool takes_pairs =
      pattern != nullptr && pattern->kind == Kind::Tuple && pattern->children.size() == 2;
  if (translation_.has_set_history() && takes_pairs) {
    return build.call(translation_.internal("(pairs)"), {lower(source)});
  }
  if (translation_.has_set_history() && applies(source, Kind::Prefix, OperatorKind::Domain)) {
    return build.call(translation_.internal("(keys)"), {lower(view::operand(source))});
  }
  if (applies(source, Kind::Prefix, OperatorKind::Pow) ||
      applies(source, Kind::Infix, OperatorKind::Npow)) {
    return build.call(translation_.internal("(subsets)"), lower_all(source.children));
  }
  return lower(source);
}

/// Adds the variable of each name in `pattern`, and yields the pattern as a target.
Expr Lowering::bind(const Node& pattern, std::vector<Expr>& variables) {
  const ir::Builder build = at(pattern);
  if (pattern.kind == Kind::Tuple) {
    std::vector<Expr> components;
    for (const Node* component : pattern.children) {
      components.push_back(with_stack_room([&] { return bind(*component, variables); }));
    }
    return build.tuple(components);
  }
  if (pattern.kind == Kind::Skip) {
    // A former with no expression puts the pattern together again, this component included.
    return variables.emplace_back(build.temporary());
  }
  assert(pattern.kind == Kind::Name);
  return variables.emplace_back(lower_name(pattern));
}

/// Iterators make new variables, except for those of `exists`, which sets ordinary ones.
Expr Lowering::iterate(const Node& iterators, Iteration iteration, const LoopUser& use) {
  std::vector<Expr> variables;
  const auto target_of = [&](const Node& pattern) {
    return iteration == Iteration::Exists ? lower_target(pattern) : bind(pattern, variables);
  };
  const Expr result = nest_loops(iterators, iteration, target_of, use);
  return at(iterators).scope(variables, result);
}

}  // namespace polysetl::setl2
