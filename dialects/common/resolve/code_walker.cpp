#include "dialects/common/resolve/code_walker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/value/number.hpp"
#include "core/value/set.hpp"

namespace polysetl::common {

std::optional<Value> constant_value(const Node& node, const ConstantNames& value_of_name) {
  if (!applies(node, Kind::Prefix, OperatorKind::Minus)) {
    return node.kind == Kind::Literal ? std::optional(node.value) : value_of_name(node);
  }
  const std::optional<Value> number =
      with_stack_room([&] { return constant_value(view::operand(node), value_of_name); });
  if (!number || !number->is_number()) {
    return std::nullopt;
  }
  return number->is_real() ? Value::real(-number->as_real()) : integers::negate(*number);
}

void CodeWalker::visit(const Node* node) {
  if (node != nullptr) {
    with_stack_room([&] { visit_expression(*node); });
  }
}

void CodeWalker::visit_all(NodeSpan nodes) {
  for (const Node* node : nodes) {
    visit(node);
  }
}

void CodeWalker::visit_block(const Node& block, bool echoes) {
  for (const Node* node : block.children) {
    const bool is_shown = echoes && is_echoed(*node);
    with_stack_room([&] { is_shown ? visit(node) : visit_statement(*node); });
  }
}

void CodeWalker::visit_target(const Node* target, Role role) {
  syntax::walk(target, [&](const Node& node) {
    if (node.kind != Kind::Tuple && node.kind != Kind::Skip) {
      visit_place(node, role);
      note_assigned(node);
      if (&node != target) {
        excuse(node);
      }
    }
    return node.kind == Kind::Tuple;
  });
}

void CodeWalker::visit_argument(const Node& argument, Mode mode) {
  mode == Mode::In ? visit(&argument)
                   : visit_target(&argument, mode == Mode::Out ? Role::Write : Role::Update);
}

void CodeWalker::visit_whole(const Node& place) {
  with_stack_room([&] { visit_place(place, Role::Update); });
}

void CodeWalker::visit_shared_place(const Node& place) {
  if (place.kind == Kind::Images || place.kind == Kind::Slice ||
      (place.kind == Kind::Apply && !view::Suffixed(place).arguments.empty())) {
    visit_whole(view::Suffixed(place).base);
    return visit_all(view::Suffixed(place).arguments);
  }
  reporter_.error(place.focus,
                  "this cannot be assigned to; only a variable, or a part of one, can");
  visit(&place);
}

void CodeWalker::visit_shared_expression(const Node& node) {
  switch (node.kind) {
    case Kind::Unparsed:
      for (const Node* name : node.children) {
        visit_unparsed_name(*name);
      }
      return;
    case Kind::Skip:
      return reporter_.error(node.focus,
                             "'-' can skip a component only on the left of an assignment");
    case Kind::Assign:
      visit_target(&view::Assignment(node).target, Role::Write);
      return visit(&view::Assignment(node).value);
    case Kind::Update:
      visit_place(view::Assignment(node).target, Role::Update);
      if (operator_of(node) == OperatorKind::Default) {
        note_assigned(view::Assignment(node).target);
      }
      return visit(&view::Assignment(node).value);
    case Kind::Extract:
      visit_place(view::Extract(node).source, Role::Update);
      return visit_target(view::Extract(node).target, Role::Write);
    case Kind::Infix:
      visit_all(node.children);
      if (operator_of(node) == OperatorKind::Default) {
        excuse(view::Infix(node).left);
      }
      return;
    case Kind::If:
      return visit_if(node, false);
    case Kind::Case:
      return visit_case(node, false);
    case Kind::Loop:
      return visit_clauses(node, view::Loop(node).clauses,
                           [&] { visit_pass(node, &view::Loop(node).body); });
    case Kind::TupleFormer:
    case Kind::SetFormer:
      return visit_clauses(node, view::Former(node).clauses,
                           [&] { visit(view::Former(node).item); });
    case Kind::Exists:
    case Kind::ForAll:
      return visit_iteration(node, &view::operand(node), [] {});
    default:
      return visit_all(node.children);
  }
}

void CodeWalker::visit_shared_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Exit:
    case Kind::Continue:
      return visit_jump(node);
    case Kind::If:
      return visit_if(node, true);
    case Kind::Case:
      return visit_case(node, true);
    case Kind::Return:
    case Kind::Assert:
    case Kind::Stop:
    case Kind::Null:
      return visit_all(node.children);
    case Kind::Assign:
    case Kind::Update:
    case Kind::Extract:
    case Kind::Loop:
    case Kind::Unparsed:
      return visit(&node);
    default:
      refuse_statement(node);
      return visit(&node);
  }
}

void CodeWalker::refuse_statement(const Node& node) {
  Diagnostic fault{Severity::Error, node.focus, "this expression is not a statement"};
  if (node.kind == Kind::Infix) {
    const std::string assignment =
        (operator_of(node) == OperatorKind::Equal ? "" : node.text) + ":=";
    fault.notes = {{fmt::format("to assign, write '{}'", assignment)}};
    if (lower_case(node.focus.text()) == node.text) {
      fault.fixes = {
          {fmt::format("Change '{}' to '{}'", node.text, assignment), {{node.focus, assignment}}}};
    }
  }
  reporter_.add(std::move(fault));
}

void CodeWalker::visit_branch(const Node* branch, bool is_statement) {
  if (branch != nullptr && branch->kind == Kind::Block) {
    return visit_block(*branch);
  }
  if (branch == nullptr || !is_statement) {
    return visit(branch);
  }
  // An `elseif` is a branch whose focus is that word.
  if (branch->kind != Kind::If || lower_case(branch->focus.text()) == "if") {
    reporter_.error({branch->span.source, branch->span.end, branch->span.end},
                    "expected ';' after this statement");
    return branch->kind == Kind::If ? visit_statement(*branch) : visit(branch);
  }
  with_stack_room([&] { visit_if(*branch, true); });
}

void CodeWalker::visit_if(const Node& node, bool is_statement) {
  const view::If parts(node);
  visit(&parts.condition);
  visit_branch(&parts.then, is_statement);
  visit_branch(parts.otherwise, is_statement);
}

void CodeWalker::visit_case(const Node& node, bool is_statement) {
  const view::Case parts(node);
  visit(parts.subject);
  bool are_all_constant = parts.subject != nullptr;
  Value seen = Set::make();
  for (const Node* when : parts.whens) {
    for (const Node* label : view::When(*when).labels) {
      visit(label);
      const Value value = constant_value(*label, [&](const Node& name) {
                            return constant_named(name);
                          }).value_or(Value());
      are_all_constant = are_all_constant && !value.is_undefined();
      if (are_all_constant && !Set::insert(seen, value)) {
        reporter_.warning(label->focus, "this case has the same label twice");
      }
    }
    visit_branch(&view::When(*when).branch, is_statement);
  }
  visit_branch(parts.otherwise, is_statement);
}

void CodeWalker::visit_iteration(const Node& construct, const Node* iterators,
                                 const std::function<void()>& visit_rest) {
  if (iterators == nullptr || iterators->kind == Kind::Unparsed) {
    visit(iterators);
    return visit_rest();
  }
  const view::Iterators parts(*iterators);
  visit_iterators(construct, parts, [&] {
    visit(parts.condition);
    visit_rest();
  });
}

void CodeWalker::visit_clauses(const Node& construct, const Node& clauses,
                               const std::function<void()>& visit_body) {
  if (clauses.kind == Kind::Unparsed) {
    return visit_iteration(construct, &clauses, visit_body);
  }
  const view::Clauses parts(clauses);
  visit_iteration(construct, parts.iterators, [&] {
    if (parts.init != nullptr) {
      visit_loop_block(*parts.init);
    }
    visit_pass(construct, parts.doing);
    visit(parts.while_test);
    visit_pass(construct, parts.step);
    visit(parts.until_test);
    if (parts.term != nullptr) {
      visit_loop_block(*parts.term);
    }
    visit_body();
  });
}

/// Visits a block that runs on each pass, and from which a loop can therefore be left or continued.
void CodeWalker::visit_pass(const Node& construct, const Node* block) {
  if (block != nullptr) {
    loops_.push_back(&construct);
    visit_loop_block(*block);
    loops_.pop_back();
  }
}

void CodeWalker::visit_jump(const Node& jump) {
  if (std::none_of(loops_.rbegin(), loops_.rend(), [&](const Node* loop) {
        return loop->kind == Kind::Loop && loop->value.is_same(jump.value);
      })) {
    reporter_.error(jump.focus, fmt::format("'{}' can be used only in a loop", jump.text));
  }
  visit_all(jump.children);
}

}  // namespace polysetl::common
