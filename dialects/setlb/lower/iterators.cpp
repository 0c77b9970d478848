#include <algorithm>

#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

ir::Loop Lowering::lower_iterator(const Node& node) {
  const ir::Builder build = at(node);
  const Expr target = lower_target(Iterator(node).target());
  if (node.kind == Kind::Member) {
    return [=, source = lower(Member(node).source())](Expr body) {
      return build.each(target, source, body);
    };
  }
  const Range range(node);
  const int step = range.has(Range::kFalls) ? -1 : 1;
  const auto bound = [&](const Node& limit, bool is_included, int inward) {
    const Expr value = lower(limit);
    return is_included ? value : at(limit).binary(Op::Add, value, build.integer(inward));
  };
  const Expr first = bound(range.first(), range.has(Range::kIncludesFirst), step);
  const Expr last = bound(range.last(), range.has(Range::kIncludesLast), -step);
  return [=](Expr body) { return build.count(target, first, last, build.integer(step), body); };
}

ir::Loop Lowering::lower_loops(const Node& iterators, bool is_filtered) {
  std::vector<ir::Loop> loops;
  for (const Node* iterator : Iterators(iterators).each()) {
    loops.push_back(lower_iterator(*iterator));
  }
  if (const Node* filter = Iterators(iterators).condition(); is_filtered && filter != nullptr) {
    loops.emplace_back([build = at(*filter), condition = lower(*filter)](Expr body) {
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
  const Node& iterators = Quantifier(node).iterators();
  const ir::Loop loop = lower_loops(iterators);
  std::vector<Expr> clearing;
  for (const Node* iterator : Iterators(iterators).each()) {
    syntax::walk(&Iterator(*iterator).target(), [&](const Node& part) {
      if (part.kind == Kind::Name) {
        clearing.push_back(build.assign(lower_place(part), build.undefined()));
      }
      return true;
    });
  }
  return build.exists(loop, build.sequence(clearing));
}

Expr Lowering::lower_compound(const Node& node) {
  const Compound compound(node);
  const ir::Loop loop = lower_loops(compound.iterators());
  return at(node).reduce(loop, lower(compound.item()), nullptr, [&](Expr total, Expr item) {
    operands_ = {total, item};
    return lower(compound.combination());
  });
}

}  // namespace polysetl::setlb
