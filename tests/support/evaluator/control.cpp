#include <algorithm>
#include <array>

#include "core/value/compare.hpp"
#include "core/value/number.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/loops.hpp"
#include "core/vm/operators.hpp"
#include "support/evaluator/activation.hpp"

// A jump ends each node around it in turn, until one can finish it: the Block of an Exit, the call
// for a Return, or for a Goto the first node that has its Mark. That node then runs again, from the
// Mark on.
namespace polysetl::testing {
namespace {

/// The children of `node` that a Goto may enter.
std::vector<ir::Expr> branches_of(const Node& node) {
  switch (node.kind) {
    case Kind::Sequence:
      return {node.children.begin(), node.children.end()};
    case Kind::If:
    case Kind::Switch:
      return {node.children.begin() + 1, node.children.end()};
    case Kind::Case:
    case Kind::Block:
    case Kind::Statement:
      return {&node.body()};
    default:
      return {};
  }
}

bool has_mark_of(const Node& node, const Node& go_to) {
  if (node.is(Kind::Mark)) {
    return node.label() == go_to.label();
  }
  return node.has_marks && std::ranges::any_of(branches_of(node), [&](ir::Expr branch) {
           return with_stack_room([&] { return has_mark_of(*branch, go_to); });
         });
}

}  // namespace

Activation::Outcome Activation::execute(const Node& node, const Node* go_to) {
  Outcome outcome;
  do {
    evaluator_.spend();
    try {
      outcome = with_stack_room([&] { return execute_kind(node, go_to); });
    } catch (const Outcome& jump_from_operand) {
      outcome = jump_from_operand;
    }
    go_to = outcome.jump;
  } while (go_to != nullptr && go_to->is(Kind::Goto) && has_mark_of(node, *go_to));
  return outcome;
}

Activation::Outcome Activation::execute_kind(const Node& node, const Node* go_to) {
  switch (node.kind) {
    case Kind::Sequence:
      return execute_sequence(node, go_to);
    case Kind::Statement:
      statement_ = &node.body();
      [[fallthrough]];
    case Kind::Case:
      return execute(node.body(), go_to);
    case Kind::Scope:
      return execute_scope(node);
    case Kind::If:
    case Kind::Switch:
      return execute(choose_branch(node, go_to), go_to);
    case Kind::While:
      return execute_while(node);
    case Kind::Each:
      return execute_each(node);
    case Kind::Count:
      return execute_count(node);
    case Kind::Block: {
      Outcome outcome = execute(node.body(), go_to);
      if (outcome.jump != nullptr && outcome.jump->is(Kind::Exit) &&
          outcome.jump->label() == node.label()) {
        outcome.jump = nullptr;
      }
      return outcome;
    }
    case Kind::Exit:
    case Kind::Return:
      return {evaluate(node.value()), &node};
    case Kind::Goto:
      return {{}, &node};
    case Kind::Mark:
      return {};
    default:
      return {compute(node)};
  }
}

Activation::Outcome Activation::execute_sequence(const Node& sequence, const Node* go_to) {
  Outcome outcome;
  for (const ir::Expr child : sequence.children) {
    if (outcome.jump == nullptr && (go_to == nullptr || has_mark_of(*child, *go_to))) {
      // A value that goes unused must not stay shared.
      outcome = {};
      outcome = execute(*child, std::exchange(go_to, nullptr));
    }
  }
  return outcome;
}

const Node& Activation::choose_branch(const Node& choice, const Node* go_to) {
  if (go_to != nullptr) {
    const std::vector<ir::Expr> branches = branches_of(choice);
    return **std::ranges::find_if(branches,
                                  [&](ir::Expr branch) { return has_mark_of(*branch, *go_to); });
  }
  if (choice.is(Kind::If)) {
    return test(choice.condition()) ? choice.then() : choice.otherwise();
  }
  const Value subject = evaluate(choice.subject());
  for (const ir::Expr alternative : choice.cases()) {
    for (const ir::Expr constant : alternative->constants()) {
      if (equal(subject, constant->constant())) {
        return *alternative;
      }
    }
  }
  return choice.otherwise();
}

bool Activation::test(const Node& condition) {
  Value truth = evaluate(condition);
  return truth.is_boolean() ? truth.is_true() : apply_test(at(condition, Op::Test), truth);
}

Activation::Outcome Activation::execute_while(const Node& loop) {
  while (test(loop.condition())) {
    if (Outcome outcome = execute(loop.body()); outcome.jump != nullptr) {
      return outcome;
    }
  }
  return {};
}

/// The loop runs over the value that its source had at the start. Each key is assigned before its
/// item, and the keys of both targets are evaluated again in every pass.
Activation::Outcome Activation::execute_each(const Node& loop) {
  const Value before = evaluate(loop.source());
  Value source = before;
  std::array<Value, kEachStateSize> state;
  start_each(at(loop.source(), loop.op), loop.op, state.data(), source);
  write_back(loop.source(), before, source);
  while (true) {
    Machine& machine = at(loop.source(), loop.op);
    Value item;
    Value key;
    if (loop.op == Op::EachMember ? !next_member(machine, state.data(), item)
                                  : !next_pair(machine, loop.op, state.data(), item, key)) {
      return {};
    }
    if (loop.op != Op::EachMember) {
      assign(*loop.loop_targets().back(), std::move(key));
    }
    assign(*loop.loop_targets().front(), std::move(item));
    if (Outcome outcome = execute(loop.body()); outcome.jump != nullptr) {
      return outcome;
    }
  }
}

/// Assigning to the target does not disturb the count, and a step of zero makes no passes.
Activation::Outcome Activation::execute_count(const Node& loop) {
  std::vector<Value> bounds = evaluate_list(loop.bounds());
  if (!std::ranges::all_of(bounds, &Value::is_integer)) {
    ask_dialect(at(loop, Op::Count), Op::Count, {bounds[0], std::span(bounds).subspan(1)});
  }
  const Value& last = bounds[1];
  const Value& step = bounds[2];
  const auto is_within = [&](const Value& counter) {
    const int order = compare_numbers(counter, last);
    return integers::sign(step) > 0 ? order <= 0 : integers::sign(step) < 0 && order >= 0;
  };
  for (Value counter = bounds[0]; is_within(counter); counter = integers::add(counter, step)) {
    assign(*loop.loop_targets().front(), counter);
    if (Outcome outcome = execute(loop.body()); outcome.jump != nullptr) {
      return outcome;
    }
  }
  return {};
}

}  // namespace polysetl::testing
