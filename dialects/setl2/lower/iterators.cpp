#include "dialects/setl2/lower/lowering.hpp"

// Iterators, and the formers, quantifiers and compound operators that are made of them.
namespace polysetl::setl2 {
namespace {

bool is_range(const Node& node) {
  return node.kind == Kind::TupleRange || node.kind == Kind::SetRange;
}

Op each_op_of(const Node& iterator) {
  return iterator.kind == Kind::EachMember ? Op::EachMember
         : iterator.kind == Kind::EachPair ? Op::EachPair
                                           : Op::EachImageSet;
}

/// Adds an assignment of om for each variable in `target`.
void clear_variables(const ir::Builder& build, Expr target, std::vector<Expr>& steps) {
  if (target->kind == ir::Kind::Tuple) {
    for (const Expr component : target->children) {
      with_stack_room([&] { clear_variables(build, component, steps); });
    }
  } else if (target->kind != ir::Kind::Skip) {
    steps.push_back(build.assign(target, build.undefined()));
  }
}

}  // namespace

/// Lowers the bounds now, and yields what makes something of the first value, the last and the
/// step.
Lowering::RangeUser Lowering::lower_bounds(const Node& range) {
  const ir::Builder build = at(range);
  const Expr first = lower(range[0]);
  const Expr second = lower_or_null(range.children[1]);
  const Expr last = lower(range[2]);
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
  const bool starts_as_tuple = !is_set || linker_.follows_original_order();
  const Native& make = linker_.internal(starts_as_tuple ? "[..]" : "{..}");
  const Expr range = lower_bounds(node)([&](Expr first, Expr last, Expr step) {
    return at(node).call(make, {first, last, step});
  });
  return is_set && starts_as_tuple ? at(node).call(linker_.internal("{:}"), {range}) : range;
}

/// What a loop over members runs over. `pattern` is null for a compound operator.
Expr Lowering::lower_member_source(const Node& source, const Node* pattern) {
  const ir::Builder build = at(source);
  const bool is_prefix = source.kind == Kind::Prefix;
  const bool takes_pairs =
      pattern != nullptr && pattern->kind == Kind::Tuple && pattern->children.size() == 2;
  if (linker_.follows_original_order() && takes_pairs) {
    return build.call(linker_.internal("(pairs)"), {lower(source)});
  }
  if (linker_.follows_original_order() && is_prefix && source.text == "domain") {
    return build.call(linker_.internal("(keys)"), {lower(source[0])});
  }
  if ((is_prefix && source.text == "pow") ||
      (source.kind == Kind::Infix && source.text == "npow")) {
    return build.call(linker_.internal("(subsets)"), lower_all(source.children));
  }
  return lower(source);
}

/// A range or a power set is never built just to be looped over.
Lowering::TargetLoop Lowering::loop_over(const Node& source, Op each, const Node* pattern) {
  const ir::Builder build = at(source);
  if (each == Op::EachMember && is_range(source)) {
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

/// Calls `use` while the iterators' variables are in scope. It is given the loops, and their
/// targets.
Expr Lowering::iterate(const Node& iterators, Binding binding,
                       const std::function<Expr(const ir::Loop&, ir::Exprs)>& use) {
  Names bound(names_);
  const Names* const outer = std::exchange(names_, &bound);
  std::vector<Expr> variables;
  std::vector<Expr> targets;
  std::vector<ir::Loop> loops;
  const auto target_of = [&](const Node& pattern) {
    return targets.emplace_back(binding == Binding::Existing ? lower_target(pattern)
                                                             : bind(pattern, bound, variables));
  };
  for (const Node* iterator : std::span(iterators.children).subspan(1)) {
    const TargetLoop loop = loop_over((*iterator)[0], each_op_of(*iterator), iterator->children[1]);
    const Expr target = target_of((*iterator)[1]);
    const Expr key = iterator->children.size() > 2 ? target_of((*iterator)[2]) : nullptr;
    loops.emplace_back([=](Expr body) { return loop(target, key, body); });
  }
  const Expr filter =
      binding != Binding::NewUnfiltered ? lower_or_null(iterators.children[0]) : nullptr;
  const ir::Loop all = [&](Expr body) {
    body = filter != nullptr ? build_.choose(filter, body) : body;
    std::for_each(loops.rbegin(), loops.rend(), [&](const ir::Loop& loop) { body = loop(body); });
    return body;
  };
  const Expr result = use(all, targets);
  names_ = outer;
  return at(iterators).scope(variables, result);
}

Expr Lowering::lower_former(const Node& node) {
  return iterate(node[1], Binding::New, [&](const ir::Loop& loop, ir::Exprs targets) {
    const Expr item = node.children[0] != nullptr ? lower(node[0]) : targets[0];
    if (node.kind == Kind::SetFormer && !linker_.follows_original_order()) {
      return at(node).form_set(loop, item);
    }
    const Expr items = at(node).form_tuple(loop, item);
    return node.kind == Kind::SetFormer ? at(node).call(linker_.internal("{:}"), {items}) : items;
  });
}

/// Alone among iterators, those of `exists` set ordinary variables: to the witness, or else to om.
Expr Lowering::lower_exists(const Node& node) {
  return iterate(node[0], Binding::Existing, [&](const ir::Loop& loop, ir::Exprs targets) {
    std::vector<Expr> clearing;
    for (const Expr target : targets) {
      clear_variables(at(node), target, clearing);
    }
    return at(node).exists(loop, at(node).sequence(clearing));
  });
}

Expr Lowering::lower_for_all(const Node& node) {
  return iterate(node[0], Binding::NewUnfiltered, [&](const ir::Loop& loop, ir::Exprs /*targets*/) {
    return at(node).for_all(loop, lower(node[0][0]));
  });
}

Expr Lowering::lower_compound(const Node& node) {
  const ir::Builder build = at(node);
  const Expr first = lower_or_null(node.children[0]);
  const Expr item = build.temporary();
  const TargetLoop loop = loop_over(node[1], Op::EachMember, nullptr);
  return build.scope(
      {item}, build.reduce([&](Expr body) { return loop(item, nullptr, body); }, item, first,
                           [&](Expr total, Expr next) { return combine(node, total, next); }));
}

}  // namespace polysetl::setl2
