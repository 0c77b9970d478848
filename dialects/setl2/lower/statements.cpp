#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/value/set.hpp"
#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {
namespace {

/// Whether an interactive entry shows the value of this statement.
bool is_echoed(const Node& node) {
  if (node.kind == Kind::If || node.kind == Kind::Case) {
    const Node& branch = node.kind == Kind::If ? node[1] : node[2][0];
    return branch.kind != Kind::Block;
  }
  return node.kind >= Kind::Literal && node.kind != Kind::Assign && node.kind != Kind::Update;
}

}  // namespace

Expr Lowering::lower_block(const Node& block) {
  const bool is_entry = linker_.is_interactive() && routine_.definition != nullptr &&
                        routine_.definition->kind == Kind::Script &&
                        &block == routine_.definition->children.back();
  std::vector<Expr> steps;
  for (const Node* node : block.children) {
    const Expr step = is_entry && is_echoed(*node)
                          ? at(*node).call(linker_.internal("(echo)"), {lower(*node)})
                          : with_stack_room([&] { return lower_statement(*node); });
    steps.push_back(build_.at(node->span).statement(step));
  }
  steps.push_back(build_.undefined());
  return build_.sequence(steps);
}

Expr Lowering::lower_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Return:
    case Kind::Exit:
    case Kind::Continue:
      return lower_jump(node);
    case Kind::Assert:
      return lower_assert(node);
    case Kind::Stop:
      return at(node).call(linker_.internal("(stop)"), {});
    case Kind::Null:
      return at(node).undefined();
    case Kind::If:
      return lower_if(node, true);
    case Kind::Case:
      return lower_case_construct(node, true);
    case Kind::Name:
    case Kind::Dot:
      return lower_call(node, node, {}, true);
    case Kind::Apply:
      return lower_call(node, node[0], std::span(node.children).subspan(1), true);
    case Kind::Assign:
    case Kind::Update:
    case Kind::Extract:
    case Kind::For:
    case Kind::While:
    case Kind::Until:
      return lower(node);
    default:
      break;
  }
  std::vector<Note> notes;
  if (node.kind == Kind::Infix) {
    notes.push_back({fmt::format("to assign, write '{}:='", node.text == "=" ? "" : node.text)});
  }
  return error(node, "this expression is not a statement", std::move(notes));
}

Expr Lowering::lower_branch(const Node* node, bool is_statement) {
  if (node == nullptr) {
    return nullptr;
  }
  if (node->kind == Kind::Block) {
    return lower_block(*node);
  }
  if (!is_statement) {
    return lower(*node);
  }
  // An `elseif` is a branch whose span starts with that word.
  if (node->kind != Kind::If || lower_case(node->focus.text()) != "elseif") {
    linker_.diagnostics().error({node->span.source, node->span.end, node->span.end},
                                "expected ';' after this statement");
    return nullptr;
  }
  return with_stack_room([&] { return lower_if(*node, true); });
}

Expr Lowering::lower_if(const Node& node, bool is_statement) {
  const Expr condition = lower(node[0]);
  const Expr then = lower_branch(node.children[1], is_statement);
  return at(node).choose(condition, then != nullptr ? then : build_.undefined(),
                         lower_branch(node.children[2], is_statement));
}

Expr Lowering::lower_case_construct(const Node& node, bool is_statement) {
  struct Alternative {
    std::vector<Expr> labels;
    Expr body;
  };
  const ir::Builder build = at(node);
  const Expr subject = lower_or_null(node.children[0]);
  std::vector<Alternative> alternatives;
  bool has_table = subject != nullptr;
  Value seen = Set::make();
  Expr repeated = nullptr;
  for (const Node* when : std::span(node.children).subspan(2)) {
    std::vector<Expr> labels = lower_all(std::span(when->children).subspan(1));
    for (const Expr label : labels) {
      has_table = has_table && label->kind == ir::Kind::Constant;
      if (has_table && !Set::insert(seen, label->constant())) {
        linker_.diagnostics().warning(label->span, "this case has the same label twice");
        repeated = label;
      }
    }
    alternatives.push_back({std::move(labels), build.sequence({})});
    if (const Expr body = lower_branch(when->children[0], is_statement)) {
      alternatives.back().body = body;
    }
  }
  const Expr otherwise = lower_branch(node.children[1], is_statement);
  if (repeated != nullptr) {
    // As in the original, it is an error only if it is reached.
    return build.at(repeated->span)
        .call(linker_.failing_native("case", "this case has the same label twice"), {});
  }
  if (has_table) {
    std::vector<Expr> cases;
    cases.reserve(alternatives.size());
    for (const Alternative& alternative : alternatives) {
      cases.push_back(build.switch_case(alternative.labels, alternative.body));
    }
    return build.switch_on(subject, otherwise, cases);
  }
  const auto chain_of_tests = [&](Expr held) {
    Expr chain = otherwise;
    std::for_each(alternatives.rbegin(), alternatives.rend(), [&](const Alternative& alternative) {
      Expr test = nullptr;
      for (const Expr label : alternative.labels) {
        const Expr matches = held != nullptr ? build.binary(Op::Equal, held, label) : label;
        test = test != nullptr ? build.either(test, matches) : matches;
      }
      chain = build.choose(test, alternative.body, chain);
    });
    return chain;
  };
  return subject != nullptr ? build.let(subject, chain_of_tests) : chain_of_tests(nullptr);
}

Expr Lowering::lower_loop_body(const Node& block, OpenLoop loop) {
  loops_.push_back(loop);
  const Expr body = build_.block(loop.next, lower_block(block));
  loops_.pop_back();
  return body;
}

Expr Lowering::lower_loop(const Node& node) {
  const ir::Builder build = at(node);
  const OpenLoop loop{build.label(), build.label()};
  if (node.kind == Kind::For) {
    return build.block(loop.exit, iterate(node[0], Binding::New,
                                          [&](const ir::Loop& around, ir::Exprs /*targets*/) {
                                            return around(lower_loop_body(node[1], loop));
                                          }));
  }
  const Expr condition = node.children[0] != nullptr ? lower(node[0]) : build.boolean(true);
  const Expr body = lower_loop_body(node[1], loop);
  if (node.kind == Kind::While) {
    return build.block(loop.exit, build.repeat_while(condition, body));
  }
  const Expr test = build.choose(condition, build.exit(loop.exit));
  return build.block(loop.exit,
                     build.repeat_while(build.boolean(true), build.sequence({body, test})));
}

Expr Lowering::lower_jump(const Node& node) {
  const ir::Builder build = at(node);
  if (node.kind == Kind::Return) {
    return routine_.function.runs_once ? error(node, "'return' can be used only in a procedure",
                                               {{"'stop' ends a program"}})
                                       : build.return_value(lower_or_null(node.children[0]));
  }
  if (loops_.empty()) {
    return error(node, fmt::format("'{}' can be used only in a loop",
                                   node.kind == Kind::Exit ? "exit" : "continue"));
  }
  const OpenLoop loop = loops_.back();
  const Expr condition = lower_or_null(node.children[0]);
  const Expr jump = node.kind == Kind::Exit ? build.exit(loop.exit, lower_or_null(node.children[1]))
                                            : build.exit(loop.next);
  return condition != nullptr ? build.choose(condition, jump) : jump;
}

Expr Lowering::lower_assert(const Node& node) {
  const ir::Builder build = at(node);
  const Expr condition = lower(node[0]);
  const std::string_view mode = linker_.settings().option("assertions");
  if (mode == "ignore") {
    return condition;
  }
  if (mode == "log") {
    return build.call(linker_.internal("(log)"),
                      {build.choose(condition, build.boolean(true), build.boolean(false)),
                       build.constant(Value::string(upper_case(routine_.name)))});
  }
  const std::string message =
      linker_.settings().option("messages") == "original"
          ? fmt::format("Assert failed in {} line {}", upper_case(routine_.name),
                        node.span.source->line_number(node.span.begin))
          : "this assertion is false";
  return build.choose(condition, build.undefined(),
                      build.call(linker_.failing_native("assert", message), {}));
}

}  // namespace polysetl::setl2
