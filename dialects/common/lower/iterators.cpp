#include <algorithm>

#include "dialects/common/lower/lowering.hpp"

// Iterators, and the formers, quantifiers and compound operators that are made of them.
namespace polysetl::common {
namespace {

bool is_range(const Node& node) {
  return node.kind == Kind::TupleRange || node.kind == Kind::SetRange;
}

Op each_op_of(const Node& iterator) {
  return iterator.kind == Kind::EachMember ? Op::EachMember
         : iterator.kind == Kind::EachPair ? Op::EachPair
                                           : Op::EachImageSet;
}

/// Adds an assignment of om for each variable in `target`, which may be null.
void clear_variables(const ir::Builder& build, Expr target, std::vector<Expr>& steps) {
  if (target == nullptr || target->kind == ir::Kind::Skip) {
    return;
  }
  if (target->kind != ir::Kind::Tuple) {
    steps.push_back(build.assign(target, build.undefined()));
    return;
  }
  for (const Expr component : target->children) {
    with_stack_room([&] { clear_variables(build, component, steps); });
  }
}

}  // namespace

/// Lowers the bounds now, and yields what makes something of the first value, the last and the
/// step.
Lowering::RangeUser Lowering::lower_bounds(const Node& range) {
  const ir::Builder build = at(range);
  const view::Range bounds(range);
  const Expr first = lower(bounds.first);
  const Expr second = lower_or_null(bounds.second);
  const Expr last = lower(bounds.last);
  return [=](const std::function<Expr(Expr, Expr, Expr)>& use) {
    if (second == nullptr) {
      return use(first, last, build.integer(1));
    }
    return build.let(first, [&](Expr start) {
      return build.let(build.binary(Op::Subtract, second, start),
                       [&](Expr step) { return use(start, last, step); });
    });
  };
}

Expr Lowering::lower_range(const Node& node) {
  const bool is_set = node.kind == Kind::SetRange;
  const bool starts_as_tuple = !is_set || rules_.forms_sets_at_once;
  const Native& make = internal(starts_as_tuple ? "[..]" : "{..}");
  const Expr range = lower_bounds(node)([&](Expr first, Expr last, Expr step) {
    return at(node).call(make, {first, last, step});
  });
  return is_set && starts_as_tuple ? at(node).call(internal("{:}"), {range}) : range;
}

Expr Lowering::lower_member_source(const Node& source, const Node* /*pattern*/) {
  return lower(source);
}

/// A range is never built just to be looped over.
Lowering::TargetLoop Lowering::loop_over(const Node& source, Op each, const Node* pattern) {
  const ir::Builder build = at(source);
  const bool must_be_set = rules_.reduces_ranges_as_sets && pattern == nullptr &&
                           source.kind == Kind::SetRange && view::Range(source).second != nullptr;
  if (each == Op::EachMember && is_range(source) && !must_be_set) {
    return [build, with_bounds = lower_bounds(source)](Expr target, Expr /*key*/, Expr body) {
      return with_bounds([&](Expr first, Expr last, Expr step) {
        return build.count(target, first, last, step, body);
      });
    };
  }
  const Expr value = each == Op::EachMember ? lower_member_source(source, pattern) : lower(source);
  return [=](Expr target, Expr key, Expr body) {
    return key == nullptr ? build.each(target, value, body)
                          : build.each_pair(each, key, target, value, body);
  };
}

/// Gives `use` the iterators as loops, one inside another. Their condition picks the passes that
/// count, except in a `forall`, which tests it on every pass.
Expr Lowering::nest_loops(const Node& iterators, Iteration iteration, const Binder& bind,
                          const LoopUser& use) {
  const view::Iterators parts(iterators);
  std::vector<Expr> targets;
  std::vector<ir::Loop> loops;
  for (const Node* each : parts.each) {
    const view::Iterator iterator(*each);
    const TargetLoop loop = loop_over(iterator.source, each_op_of(*each), &iterator.target);
    const Expr target = targets.emplace_back(bind(iterator.target));
    const Expr key = iterator.key != nullptr ? targets.emplace_back(bind(*iterator.key)) : nullptr;
    loops.emplace_back([=, build = at(*each), clears = rules_.clears_variables](Expr body) {
      std::vector<Expr> steps = {loop(target, key, body)};
      if (!clears) {
        return steps.front();
      }
      clear_variables(build, key, steps);
      clear_variables(build, target, steps);
      return build.sequence(steps);
    });
  }
  const Expr filter = iteration != Iteration::ForAll ? lower_or_null(parts.condition) : nullptr;
  const ir::Loop all = [&](Expr body) {
    body = filter != nullptr ? build_.choose(filter, body) : body;
    std::for_each(loops.rbegin(), loops.rend(), [&](const ir::Loop& loop) { body = loop(body); });
    return body;
  };
  return use(all, targets);
}

Expr Lowering::lower_former(const Node& node) {
  const view::Former former(node);
  const bool is_set = node.kind == Kind::SetFormer;
  const OpenLoop open{nullptr, build_.label(), build_.label()};
  return lower_clauses(former.clauses, open, [&](const ir::Loop& loop, ir::Exprs targets) {
    const Expr item = former.item != nullptr ? lower(*former.item) : targets.front();
    if (is_set && !rules_.forms_sets_at_once) {
      return at(node).form_set(loop, item);
    }
    const Expr items = at(node).form_tuple(loop, item);
    return is_set ? at(node).call(internal("{:}"), {items}) : items;
  });
}

/// The variables of `exists` are left at the witness, or else at om.
Expr Lowering::lower_exists(const Node& node) {
  return iterate(view::operand(node), Iteration::Exists,
                 [&](const ir::Loop& loop, ir::Exprs targets) {
                   std::vector<Expr> clearing;
                   for (const Expr target : rules_.clears_variables ? ir::Exprs() : targets) {
                     clear_variables(at(node), target, clearing);
                   }
                   return at(node).exists(loop, at(node).sequence(clearing));
                 });
}

Expr Lowering::lower_for_all(const Node& node) {
  const Node& iterators = view::operand(node);
  return iterate(iterators, Iteration::ForAll, [&](const ir::Loop& loop, ir::Exprs /*targets*/) {
    return at(node).for_all(loop, lower(*view::Iterators(iterators).condition));
  });
}

Expr Lowering::lower_compound(const Node& node) {
  const ir::Builder build = at(node);
  const view::Compound parts(node);
  const Expr first = lower_or_null(parts.first);
  const Expr item = build.temporary();
  const TargetLoop loop = loop_over(parts.source, Op::EachMember, nullptr);
  return build.scope(
      {item}, build.reduce([&](Expr body) { return loop(item, nullptr, body); }, item, first,
                           [&](Expr total, Expr next) { return combine(node, total, next); }));
}

}  // namespace polysetl::common
