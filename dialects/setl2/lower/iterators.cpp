#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

/// A power set is never built just to be looped over.
Expr Lowering::lower_member_source(const Node& source, const Node* pattern) {
  const ir::Builder build = at(source);
  const bool is_prefix = source.kind == Kind::Prefix;
  const bool takes_pairs =
      pattern != nullptr && pattern->kind == Kind::Tuple && pattern->children.size() == 2;
  if (linker_.has_set_history() && takes_pairs) {
    return build.call(linker_.internal("(pairs)"), {lower(source)});
  }
  if (linker_.has_set_history() && is_prefix && source.text == "domain") {
    return build.call(linker_.internal("(keys)"), {lower(view::operand(source))});
  }
  if ((is_prefix && source.text == "pow") ||
      (source.kind == Kind::Infix && source.text == "npow")) {
    return build.call(linker_.internal("(subsets)"), lower_all(source.children));
  }
  return lower(source);
}

/// Makes a new variable for each name in `pattern`, and yields the pattern as a target.
Expr Lowering::bind(const Node& pattern, Names& names, std::vector<Expr>& variables) {
  const ir::Builder build = at(pattern);
  if (pattern.kind == Kind::Tuple) {
    std::vector<Expr> components;
    for (const Node* component : pattern.children) {
      components.push_back(with_stack_room([&] { return bind(*component, names, variables); }));
    }
    return build.tuple(components);
  }
  if (pattern.kind == Kind::Skip) {
    // A former with no expression puts the pattern together again, this component included.
    return variables.emplace_back(build.temporary());
  }
  if (pattern.kind != Kind::Name) {
    return error(pattern, "an iterator can bind only a name, or a tuple of names");
  }
  ir::Variable& variable = linker_.module().add_local(pattern.text, routine_.function);
  names.redeclare(pattern.text, VariableName{&variable});
  return variables.emplace_back(build.variable(variable));
}

/// Iterators make new variables, except for those of `exists`, which sets ordinary ones.
Expr Lowering::iterate(const Node& iterators, Iteration iteration, const LoopUser& use) {
  Names bound(names_);
  const Names* const outer = std::exchange(names_, &bound);
  std::vector<Expr> variables;
  const auto target_of = [&](const Node& pattern) {
    return iteration == Iteration::Exists ? lower_target(pattern) : bind(pattern, bound, variables);
  };
  const Expr result = nest_loops(iterators, iteration, target_of, use);
  names_ = outer;
  return at(iterators).scope(variables, result);
}

}  // namespace polysetl::setl2
