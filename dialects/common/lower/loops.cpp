#include <algorithm>

#include "dialects/common/lower/lowering.hpp"

// Every loop, and every former, has this shape, less the clauses that it does not use:
//
//     init
//     for each binding of the iterators, or else for ever:
//       doing
//       leave unless the `while` test holds
//       the body
//       step
//       leave if the `until` test holds
//     term
namespace polysetl::common {
namespace {

/// The steps that are not null, in turn.
Expr sequence_of_present(const ir::Builder& build, std::vector<Expr> steps) {
  std::erase(steps, nullptr);
  return steps.size() == 1 ? steps.front() : build.sequence(steps);
}

}  // namespace

Expr Lowering::lower_loop(const Node& node) {
  const view::Loop parts(node);
  const OpenLoop loop{&node, build_.label(), build_.label()};
  return lower_clauses(parts.clauses, loop, [&](const ir::Loop& around, ir::Exprs /*targets*/) {
    return around(lower_inside(loop, &parts.body));
  });
}

/// Lowers a block from which `loop` can be left or continued. Null yields null.
Expr Lowering::lower_inside(const OpenLoop& loop, const Node* block) {
  if (block == nullptr) {
    return nullptr;
  }
  loops_.push_back(loop);
  const Expr lowered = lower_block(*block);
  loops_.pop_back();
  return lowered;
}

Expr Lowering::lower_clauses(const Node& clauses, const OpenLoop& loop, const LoopUser& use) {
  const ir::Builder build = at(clauses);
  const view::Clauses parts(clauses);
  const auto with_passes = [&](const ir::Loop& iterators, ir::Exprs targets) {
    const Expr init = parts.init != nullptr ? lower_block(*parts.init) : nullptr;
    const Expr doing = lower_inside(loop, parts.doing);
    const Expr while_test = lower_or_null(parts.while_test);
    const Expr step = lower_inside(loop, parts.step);
    const Expr until_test = lower_or_null(parts.until_test);
    const Expr term = parts.term != nullptr ? lower_block(*parts.term) : nullptr;
    // A test that starts each pass is the condition of a While, which costs one jump less.
    const bool tests_first = while_test != nullptr && doing == nullptr && !iterators;
    const ir::Loop whole = [&](Expr body) {
      const Expr before = while_test != nullptr && !tests_first
                              ? build.choose(while_test, build.undefined(), build.exit(loop.exit))
                              : nullptr;
      const Expr after =
          until_test != nullptr ? build.choose(until_test, build.exit(loop.exit)) : nullptr;
      const Expr pass =
          rules_.continue_skips_step
              ? build.block(loop.next,
                            sequence_of_present(build, {doing, before, body, step, after}))
              : sequence_of_present(build,
                                    {doing, before, build.block(loop.next, body), step, after});
      const Expr passes =
          iterators ? iterators(pass)
                    : build.repeat_while(tests_first ? while_test : build.boolean(true), pass);
      return sequence_of_present(build, {init, build.block(loop.exit, passes), term});
    };
    return use(whole, targets);
  };
  return parts.iterators != nullptr ? iterate(*parts.iterators, Iteration::Loop, with_passes)
                                    : with_passes(nullptr, {});
}

Expr Lowering::lower_jump(const Node& node) {
  const auto found = std::find_if(loops_.rbegin(), loops_.rend(), [&](const OpenLoop& loop) {
    return loop.node != nullptr && loop.node->value.is_same(node.value);
  });
  assert(found != loops_.rend() && "the resolver refuses a jump outside its loop");
  const OpenLoop loop = *found;
  const ir::Builder build = at(node);
  const view::Jump parts(node);
  const Expr condition = lower_or_null(parts.condition);
  const Expr jump = node.kind == Kind::Exit ? build.exit(loop.exit, lower_or_null(parts.value))
                                            : build.exit(loop.next);
  return condition != nullptr ? build.choose(condition, jump) : jump;
}

}  // namespace polysetl::common
