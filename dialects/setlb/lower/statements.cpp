#include <algorithm>
#include <cassert>

#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

Expr Lowering::lower_block(const Node& node) {
  std::vector<Expr> steps;
  for (const Node* statement : node.children) {
    switch (statement->kind) {
      case Kind::Label:
        steps.push_back(at(*statement).mark(label(names_.symbol_of(*statement)).mark));
        break;
      case Kind::Module: {
        const Body& module = *std::ranges::find(names_.survey.bodies, statement, &Body::node);
        steps.push_back(Lowering(deck_, module, build_.function())
                            .lower_statements(Definition(*statement).body()));
        break;
      }
      case Kind::Local:
      case Kind::Subroutine:
      case Kind::Function:
      case Kind::Declare:
        break;
      default:
        steps.push_back(
            at(*statement).statement(with_stack_room([&] { return lower_statement(*statement); })));
    }
  }
  return at(node).sequence(steps);
}

Expr Lowering::lower_statement(const Node& node) {
  const ir::Builder build = at(node);
  switch (node.kind) {
    case Kind::Block:
      return lower_block(node);
    case Kind::Assign:
      return lower_assignment(node);
    case Kind::Insert:
    case Kind::Remove:
      return build.update(node.kind == Kind::Insert ? Op::With : Op::Without,
                          lower_place(SetChange(node).set()), lower(SetChange(node).member()));
    case Kind::Extract:
      return build.assign(lower_target(SetChange(node).member()),
                          build.extract(Op::TakeAny, lower_place(SetChange(node).set())));
    case Kind::Call:
      return lower_call(node);
    case Kind::If:
      return lower_if(node);
    case Kind::Loop:
    case Kind::While:
      return lower_loop(node);
    case Kind::Case:
      return lower_case(node);
    case Kind::Quit:
    case Kind::Continue: {
      assert(node.value.as_small() < std::ssize(exits_));
      const Exits& exits = *(exits_.rbegin() + node.value.as_small());
      return build.exit(node.kind == Kind::Quit ? exits.quit : exits.next_pass);
    }
    case Kind::Goto:
      return lower_goto(node);
    case Kind::Return: {
      const Node* value = Return(node).value();
      return build.return_value(value != nullptr ? lower(*value) : nullptr);
    }
    case Kind::Print:
      return call_word(node, "PRINT.", lower_all(node.children));
    case Kind::Read: {
      std::vector<Expr> steps;
      for (const Node* target : node.children) {
        steps.push_back(build.assign(lower_target(*target), call_word(*target, "READ.", {})));
      }
      return build.sequence(steps);
    }
    case Kind::Echo:
      return lower_echo(Unary(node).operand());
    case Kind::Exit:
      return call_word(node, "EXIT.", {});
    default:
      assert(node.kind == Kind::Noop);
      return build.undefined();
  }
}

/// Shows the value of an entry at the prompt. But `P;` calls P if it is a subroutine, and a call
/// that yields nothing shows nothing.
Expr Lowering::lower_echo(const Node& node) {
  const ir::Builder build = at(node);
  if (node.kind != Kind::Name && node.kind != Kind::Apply) {
    return call_word(node, "ECHO.", {lower(node)});
  }
  return build.let(lower(node), [&](Expr value) {
    const Expr echo = call_word(node, "ECHO.", {value});
    return node.kind == Kind::Apply
               ? build.choose(build.is_undefined(value), build.undefined(), echo)
               : build.choose(call_word(node, "SUBROUTINE.", {value}), build.call_value(value, {}),
                              echo);
  });
}

/// With aliases, an operator has two outcomes. Each is assigned by itself, so that `S = S + T` is
/// still an update in place.
Expr Lowering::lower_assignment(const Node& node) {
  const Assignment assignment(node);
  const Expr target = lower_target(assignment.target());
  const auto assign = [&](Expr value) { return at(node).assign(target, value); };
  return assignment.target().kind == Kind::Name && is_operator(assignment.value())
             ? lower_operator(assignment.value(), assign)
             : assign(lower(assignment.value()));
}

Expr Lowering::lower_if(const Node& node) {
  const Conditional statement(node);
  const Node* otherwise = statement.otherwise();
  return at(statement.condition())
      .choose(lower(statement.condition()), lower_block(statement.then()),
              otherwise != nullptr ? with_stack_room([&] { return lower_statement(*otherwise); })
                                   : nullptr);
}

Expr Lowering::lower_loop(const Node& node) {
  const ir::Builder build = at(node);
  const Exits exits = exits_.emplace_back(Exits{build.label(), build.label()});
  const bool is_while = node.kind == Kind::While;
  Expr pass =
      build.block(exits.next_pass, lower_block(is_while ? While(node).body() : Loop(node).body()));
  if (const Node* doing = is_while ? While(node).doing() : nullptr) {
    exits_.back().next_pass = build.label();
    pass = build.sequence({pass, build.block(exits_.back().next_pass, lower_block(*doing))});
  }
  exits_.pop_back();
  if (!is_while) {
    return build.block(exits.quit, lower_loops(Loop(node).iterators())(pass));
  }
  const Node& condition = While(node).condition();
  return build.block(exits.quit, at(condition).repeat_while(lower(condition), pass));
}

Expr Lowering::lower_case(const Node& node) {
  const ir::Builder build = at(node);
  const Case statement(node);
  const Expr subject = lower(statement.subject());
  const ir::Label quit = exits_.emplace_back(Exits{build.label(), build.label()}).quit;
  std::vector<Expr> cases;
  for (const Node* when : statement.branches()) {
    std::vector<Expr> constants;
    for (const Node* written : When(*when).tags()) {
      constants.push_back(written->kind == Kind::Name
                              ? lower_name(*written)
                              : build.constant(constant_tag(*written).value_or(Value())));
    }
    cases.push_back(build.switch_case(constants, lower_block(When(*when).body())));
  }
  const Node* last = statement.otherwise();
  const Expr otherwise = last != nullptr ? lower_block(When(*last).body()) : nullptr;
  exits_.pop_back();
  if (otherwise != nullptr) {
    return build.block(quit, build.switch_on(subject, otherwise, cases));
  }
  return build.block(quit, build.let(subject, [&](Expr value) {
    return build.switch_on(value, call_word(statement.subject(), "CASE.", {value}), cases);
  }));
}

Expr Lowering::lower_goto(const Node& node) {
  const ir::Builder build = at(node);
  const Node& target = Goto(node).label();
  const auto reachable = names_.reachable_labels.find(&node);
  if (reachable == names_.reachable_labels.end()) {
    return build.go_to(label(names_.symbol_of(target)).mark);
  }
  std::vector<Expr> cases;
  for (const Symbol* symbol : reachable->second) {
    const auto& [mark, value] = label(*symbol);
    cases.push_back(build.switch_case({build.constant(value)}, build.go_to(mark)));
  }
  return build.let(lower(target), [&](Expr value) {
    return build.switch_on(value, call_word(node, "GOTO.", {value}), cases);
  });
}

}  // namespace polysetl::setlb
