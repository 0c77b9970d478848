#include <algorithm>

#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {
namespace {

bool is_operator(const Node& node) {
  return node.kind == Kind::Infix || node.kind == Kind::Prefix;
}

}  // namespace

Expr Lowering::lower_block(const Node& node) {
  std::vector<Expr> steps;
  for (const Node* statement : node.children) {
    switch (statement->kind) {
      case Kind::Label:
        steps.push_back(at(*statement).mark(find_label(statement->text)->mark));
        break;
      case Kind::Module: {
        const Body& module = *std::ranges::find(survey_.bodies, statement, &Body::node);
        steps.push_back(Lowering(deck_, module, build_.function())
                            .lower_statements(Definition(*statement).body(), chunk_));
        break;
      }
      case Kind::Local:
        if (!body_.is_routine()) {
          error(*statement, "LOCAL belongs inside a routine");
        }
        break;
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
      const Exits& exits = *(exits_.rbegin() + node.value.as_small());
      return build.exit(node.kind == Kind::Quit ? exits.quit : exits.next_pass);
    }
    case Kind::Goto:
      return lower_goto(node);
    case Kind::Return:
      return lower_return(node);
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
      return build.undefined();
  }
}

/// `P;` calls P if it is a subroutine, and a call that yields nothing shows nothing.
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

Expr Lowering::lower_within(const Node& region, const Node& block) {
  regions_.push_back(&region);
  const Expr statements = lower_block(block);
  regions_.pop_back();
  return statements;
}

Expr Lowering::lower_loop(const Node& node) {
  const ir::Builder build = at(node);
  const Exits exits = exits_.emplace_back(Exits{build.label(), build.label()});
  const bool is_while = node.kind == Kind::While;
  Expr pass = build.block(exits.next_pass,
                          lower_within(node, is_while ? While(node).body() : Loop(node).body()));
  if (const Node* doing = is_while ? While(node).doing() : nullptr) {
    exits_.back().next_pass = build.label();
    pass =
        build.sequence({pass, build.block(exits_.back().next_pass, lower_within(*doing, *doing))});
  }
  exits_.pop_back();
  if (!is_while) {
    return build.block(exits.quit, lower_loops(Loop(node).iterators())(pass));
  }
  const Node& condition = While(node).condition();
  return build.block(exits.quit, at(condition).repeat_while(lower(condition), pass));
}

Expr Lowering::lower_goto(const Node& node) {
  const ir::Builder build = at(node);
  const Node& target = Goto(node).label();
  const auto is_in_reach = [&](const Label& label) {
    return std::ranges::find(regions_, label.region) != regions_.end();
  };
  const Label* named = target.kind == Kind::Name ? find_label(target.text) : nullptr;
  if (named != nullptr && is_in_reach(*named)) {
    return build.go_to(named->mark);
  }
  if (target.kind == Kind::Name && (named != nullptr || !survey_.gives_value(target.text))) {
    const auto namesakes = labels_.find(target.text);
    if (namesakes == labels_.end()) {
      return error(target,
                   fmt::format(body_.tags.contains(target.text)
                                   ? fmt::runtime("{} is a tag, and tags are not labels")
                                   : fmt::runtime("there is no label {} in this routine or chunk"),
                               target.text));
    }
    const Label& label = named != nullptr ? *named : namesakes->second.back();
    const std::string_view place = label.region->kind == Kind::When    ? "enter a block of a CASE"
                                   : label.region->kind == Kind::Chunk ? "leave its chunk"
                                                                       : "enter a loop";
    return error(target, fmt::format("a jump cannot {}", place),
                 {{"the label is here", label.node->span}});
  }
  std::vector<Expr> cases;
  for (const auto& namesakes : labels_) {
    for (const Label& label : namesakes.second) {
      if (is_in_reach(label)) {
        cases.push_back(build.switch_case({build.constant(label.value)}, build.go_to(label.mark)));
      }
    }
  }
  return build.let(lower(target), [&](Expr label) {
    return build.switch_on(label, call_word(node, "GOTO.", {label}), cases);
  });
}

Expr Lowering::lower_return(const Node& node) {
  const Node* value = Return(node).value();
  if (!body_.is_routine()) {
    return error(node, "RETURN belongs inside a routine; EXIT; ends the run");
  }
  if (value != nullptr && body_.node->kind == Kind::Subroutine) {
    return error(node, "a subroutine returns no value; a function is defined with DEFINEF");
  }
  return at(node).return_value(value != nullptr ? lower(*value) : nullptr);
}

}  // namespace polysetl::setlb
