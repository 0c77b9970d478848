#include "dialects/balm/lower.hpp"

#include <algorithm>
#include <cassert>

#include "core/ir/builder.hpp"
#include "dialects/balm/syntax/forms.hpp"

namespace polysetl::balm {
namespace {

using ir::Expr;

Routine add_routine(std::string name, Span span, ir::Module& module, CommandCode& code) {
  ir::Function& function = module.add_function(std::move(name), span);
  return code.emplace_back(Routine{&function, Procedure::make(function.code)});
}

/// Lowers one command or procedure.
class Lowering {
 public:
  Lowering(Globals& globals, ir::Module& module, CommandCode& code, ir::Function& function)
      : globals_(globals), module_(module), code_(code), build_(module, function, function.span) {}

  Expr lower_statement(const Node& node) { return at(node).statement(lower(node)); }

 private:
  struct Label {
    Value value;
    ir::Label mark;
  };

  [[nodiscard]] ir::Builder at(const Node& node) const { return build_.at(node.span); }

  Expr lower(const Node& node) {
    return with_stack_room([&] { return lower_node(node); });
  }

  std::vector<Expr> lower_all(View::NodeList nodes) {
    std::vector<Expr> lowered;
    for (const Node* node : nodes) {
      lowered.push_back(lower(*node));
    }
    return lowered;
  }

  Expr lower_node(const Node& node) {
    const ir::Builder build = at(node);
    switch (node.kind) {
      case Kind::Constant:
      case Kind::LabelName:
        return build.constant(node.value);
      case Kind::Variable:
      case Kind::MacroUse:
        return build.variable(globals_.variable(node.text));
      case Kind::Native:
      case Kind::Means:
        return build.call(globals_.native(node.text), lower_all(node.children));
      case Kind::And: {
        const Expr test = lower_truth(Binary(node).left());
        return build.choose(test, lower(Binary(node).right()), build.constant(nil()));
      }
      case Kind::Primitive:
      case Kind::Or:
      case Kind::Not:
        return lower_operator(node);
      case Kind::Assign:
        return lower_assignment(node);
      case Kind::Call: {
        const Expr callee = lower(Application(node).callee());
        return build.call_value(callee, lower_all(Application(node).arguments()));
      }
      case Kind::Sequence:
        return lower_sequence(node);
      case Kind::If: {
        const Conditional choice(node);
        const Expr test = lower_truth(choice.test());
        const Expr then = lower(choice.then());
        return build_.at(node.focus).choose(test, then, lower(choice.otherwise()));
      }
      case Kind::While:
      case Kind::For:
        return build.sequence({lower_loop(node), build.constant(nil())});
      case Kind::Begin:
        return lower_begin(node);
      case Kind::Label:
        return build.mark(mark_of(node));
      case Kind::Goto:
        return lower_goto(node);
      case Kind::Return: {
        const Expr value = lower(Jump(node).operand());
        return block_ends_.empty() ? build.return_value(value)
                                   : build.exit(block_ends_.back(), value);
      }
      case Kind::Procedure:
        break;
    }
    return lower_procedure(node, "PROC");
  }

  /// Anything but NIL is true.
  Expr lower_truth(const Node& node) {
    const Expr value = lower(node);
    return value->kind == ir::Kind::Primitive && is_comparison(value->op)
               ? value
               : build_.at(value->span).binary(Op::NotEqual, value, build_.constant(nil()));
  }

  Expr lower_operator(const Node& node) {
    const ir::Builder build = at(node);
    const std::vector<Expr> operands = lower_all(node.children);
    const auto is_nil = [&](Expr value) {
      return build.binary(Op::Equal, value, build.constant(nil()));
    };
    if (node.kind == Kind::Or) {
      return build.let(operands[0],
                       [&](Expr first) { return build.choose(is_nil(first), operands[1], first); });
    }
    if (node.kind == Kind::Not) {
      return is_nil(operands[0]);
    }
    const Op op = node.tag<Op>();
    return operands.size() == 1 ? build.unary(op, operands[0])
                                : build.binary(op, operands[0], operands[1]);
  }

  /// A trace shows the text of what is assigned, so it has the name's own place if there is one.
  Expr lower_target(const Node& name) {
    return build_.at(name.focus.source != nullptr ? name.focus : name.span)
        .variable(globals_.variable(name.text));
  }

  Expr lower_assignment(const Node& node) {
    const Node& target = Assignment(node).target();
    const Node& value = Assignment(node).value();
    if (target.kind == Kind::Native) {
      std::vector<Expr> arguments = lower_all(target.children);
      arguments.push_back(lower(value));
      return at(node).call(globals_.native(target.text + '='), arguments);
    }
    const Expr variable = lower_target(target);
    return at(node).assign(variable, value.kind == Kind::Procedure
                                         ? lower_procedure(value, target.text)
                                         : lower(value));
  }

  Expr lower_sequence(const Node& node) {
    std::vector<Expr> steps;
    for (const Node* item : node.children) {
      steps.push_back(lower_statement(*item));
    }
    return steps.empty() ? build_.constant(nil()) : at(node).sequence(steps);
  }

  Expr lower_loop(const Node& node) {
    if (node.kind == Kind::While) {
      const Expr test = lower_truth(While(node).test());
      return at(node).repeat_while(test, lower_statement(While(node).body()));
    }
    const For loop(node);
    const Expr first = lower(loop.first());
    const Expr last = lower(loop.last());
    const Expr step = lower(loop.step());
    return build_.at(node.focus)
        .count(lower_target(loop.variable()), first, last, step, lower_statement(loop.body()));
  }

  Expr lower_begin(const Node& node) {
    const ir::Builder build = at(node);
    const Nodes& items = Binder(node).body().children;
    std::vector<Expr> locals;
    std::vector<Expr> steps;
    for (const Node* name : Binder(node).variables()) {
      locals.push_back(build.at({}).variable(globals_.variable(name->text)));
      steps.push_back(build.at({}).assign(locals.back(), build.constant(nil())));
    }
    const ir::Label end = block_ends_.emplace_back(build.label());
    const auto outer_labels = std::ssize(labels_);
    for (const Node* item : items) {
      if (item->kind == Kind::Label) {
        labels_.push_back({item->value, build.label()});
      }
    }
    for (const Node* item : items) {
      steps.push_back(item->kind == Kind::Label ? lower(*item) : lower_statement(*item));
    }
    steps.push_back(build.constant(nil()));
    labels_.erase(labels_.begin() + outer_labels, labels_.end());
    block_ends_.pop_back();
    return build.block(end, build.scope(locals, build.sequence(steps)));
  }

  [[nodiscard]] ir::Label mark_of(const Node& name) const {
    const auto found = std::ranges::find_if(
        labels_, [&](const Label& label) { return label.value.is_same(name.value); });
    assert(found != labels_.end());
    return found->mark;
  }

  Expr lower_goto(const Node& node) {
    const ir::Builder build = at(node);
    const Node& target = Jump(node).operand();
    if (target.kind == Kind::LabelName) {
      return build.go_to(mark_of(target));
    }
    std::vector<Expr> cases;
    cases.reserve(labels_.size());
    for (const auto& [value, mark] : labels_) {
      cases.push_back(build.switch_case({build.constant(value)}, build.go_to(mark)));
    }
    return build.let(lower(target), [&](Expr label) {
      return build.switch_on(label, build.call(globals_.native("GOTO"), {label}), cases);
    });
  }

  Expr lower_procedure(const Node& node, std::string name) {
    const Routine routine = add_routine(std::move(name), node.span, module_, code_);
    ir::Function& function = *routine.function;
    for (const Node* parameter : Binder(node).variables()) {
      function.parameters.push_back({&globals_.variable(parameter->text)});
    }
    function.body =
        Lowering(globals_, module_, code_, function).lower_sequence(Binder(node).body());
    return at(node).constant(routine.procedure);
  }

  Globals& globals_;
  ir::Module& module_;
  CommandCode& code_;
  ir::Builder build_;
  /// Both are those of the open BEGINs, the innermost last.
  std::vector<ir::Label> block_ends_;
  std::vector<Label> labels_;
};

}  // namespace

CommandCode lower_command(const Node& command, Span span, Globals& globals, ir::Module& module) {
  CommandCode code;
  ir::Function& function = *add_routine("the command", span, module, code).function;
  function.body = Lowering(globals, module, code, function).lower_statement(command);
  return code;
}

}  // namespace polysetl::balm
