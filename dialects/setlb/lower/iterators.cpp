#include <algorithm>

#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

ir::Loop Lowering::lower_iterator(const Node& node) {
  const ir::Builder build = at(node);
  const Expr target = lower_target(node[0]);
  if (node.kind == Kind::Member) {
    return [=, source = lower(node[1])](Expr body) { return build.each(target, source, body); };
  }
  const int step = node.text.starts_with('<') ? 1 : -1;
  const auto bound = [&](const Node& limit, bool is_included, int inward) {
    const Expr value = lower(limit);
    return is_included ? value : at(limit).binary(Op::Add, value, build.integer(inward));
  };
  const Expr first = bound(node[1], node.text[1] == '=', step);
  const Expr last = bound(node[2], node.text.ends_with('='), -step);
  return [=](Expr body) { return build.count(target, first, last, build.integer(step), body); };
}

ir::Loop Lowering::lower_loops(const Node& iterators, bool is_filtered) {
  std::vector<ir::Loop> loops;
  for (const Node* iterator : std::span(iterators.children).subspan(1)) {
    loops.push_back(lower_iterator(*iterator));
  }
  if (is_filtered && iterators.children[0] != nullptr) {
    loops.emplace_back([build = at(iterators[0]), condition = lower(iterators[0])](Expr body) {
      return build.choose(condition, body);
    });
  }
  return [loops = std::move(loops)](Expr body) {
    std::for_each(loops.rbegin(), loops.rend(), [&](const ir::Loop& loop) { body = loop(body); });
    return body;
  };
}

Expr Lowering::lower_exists(const Node& node) {
  const ir::Builder build = at(node);
  const ir::Loop loop = lower_loops(node[0]);
  std::vector<Expr> clearing;
  for (const Node* iterator : std::span(node[0].children).subspan(1)) {
    syntax::walk(iterator->children[0], [&](const Node& part) {
      if (part.kind == Kind::Name) {
        clearing.push_back(build.assign(at(part).variable(variable(part.text)), build.undefined()));
      }
      return true;
    });
  }
  return build.exists(loop, build.sequence(clearing));
}

Expr Lowering::lower_compound(const Node& node) {
  const ir::Loop loop = lower_loops(node[0]);
  return at(node).reduce(loop, lower(node[1]), nullptr, [&](Expr total, Expr item) {
    operands_ = {total, item};
    return lower(node[2]);
  });
}

}  // namespace polysetl::setlb
