#include <algorithm>

#include "core/compile/expressions.hpp"
#include "core/compile/operands.hpp"
#include "core/value/stack_room.hpp"

// A condition compiles to jumps, and never has to become a truth value. That reaches through the
// choices, blocks and scopes that `and`, `or` and the quantifiers are made of.
namespace polysetl::compiler {
namespace {

/// Whether a node yields a truth value or fails, so that a `Not` of it is only a change of sense.
bool is_truth(const Node& node) {
  return with_stack_room([&] {
    switch (node.kind) {
      case Kind::Primitive:
        return is_comparison(node.op) || (node.op == Op::Not && is_truth(node.operand()));
      case Kind::If:
        return is_truth(node.then()) && is_truth(node.otherwise());
      default:
        return known_truth(node).has_value();
    }
  });
}

/// Whether a jump may leave a `Scope` without further ado.
bool has_nothing_to_undo(const Node& scope) {
  return std::ranges::none_of(scope.declared(),
                              [](ir::Expr declared) { return declared->variable().is_static; });
}

void branch_on_choice(FunctionCompiler& compiler, const Node& choice, bool sense, JumpLabel label) {
  Emitter& emitter = compiler.emitter;
  const JumpLabel done = emitter.new_label();
  const auto label_for = [&](bool truth) { return truth == sense ? label : done; };
  const std::optional<bool> then = known_truth(choice.then());
  const std::optional<bool> otherwise = known_truth(choice.otherwise());
  if (otherwise && then == !*otherwise) {
    branch(compiler, choice.condition(), sense != *otherwise, label);
  } else if (otherwise) {
    branch(compiler, choice.condition(), false, label_for(*otherwise));
    branch(compiler, choice.then(), sense, label);
  } else if (then) {
    branch(compiler, choice.condition(), true, label_for(*then));
    branch(compiler, choice.otherwise(), sense, label);
  } else {
    const JumpLabel second = emitter.new_label();
    branch(compiler, choice.condition(), false, second);
    branch(compiler, choice.then(), sense, label);
    emitter.jump(done, choice.span);
    emitter.bind(second);
    branch(compiler, choice.otherwise(), sense, label);
  }
  emitter.bind(done);
}

/// `x in domain f` need not build the domain. This yields the two operands for the `in`.
std::array<Register, 2> look_up_in_domain(FunctionCompiler& compiler, const Node& item,
                                          const Node& domain) {
  const auto [key, map] = operands(compiler, item, domain.operand());
  WriteBacks write_backs(compiler);
  write_backs.watch(domain.op, domain.operand(), map);
  const Register keys = compiler.emitter.allocate();
  compiler.emitter.emit(
      {.opcode = Opcode::DomainAt, .op = domain.op, .a = keys, .b = map, .c = key}, domain.span);
  write_backs.store_changes();
  return {key, keys};
}

void branch_on_comparison(FunctionCompiler& compiler, const Node& comparison, bool sense,
                          JumpLabel label) {
  Emitter& emitter = compiler.emitter;
  const Node& left = comparison.left();
  const Node& right = comparison.right();
  const Op op = comparison.op == Op::NotEqual ? Op::Equal : comparison.op;
  const std::optional<Opcode> with_constant = form_with_constant(quick_opcode(op, Opcode::Compare));
  const std::optional<Value> constant =
      with_constant || is_membership(op)
          ? constant_value(compiler, right,
                           op == Op::Equal || op == Op::Equivalent || is_membership(op))
          : std::nullopt;
  Instruction test{.opcode = quick_opcode(op, Opcode::Compare),
                   .op = op,
                   .sense = sense == (op == comparison.op)};
  if (constant && with_constant) {
    test.opcode = *with_constant;
    test.b = operand(compiler, left);
    test.payload = emitter.payload_of(*constant);
  } else if (constant) {
    test.b = operand(compiler, left);
    test.c = emitter.allocate();
    emitter.load_constant(test.c, *constant, right.span);
  } else {
    const bool is_in_domain =
        is_membership(op) && right.is(Kind::Primitive) && right.op == Op::Domain &&
        !compiler.effects.is_overloaded(Op::Domain) && !compiler.effects.is_overloaded(op);
    const auto [first, second] =
        is_in_domain ? look_up_in_domain(compiler, left, right) : operands(compiler, left, right);
    test.b = first;
    test.c = second;
  }
  emitter.emit_jump(test, label, comparison.span);
}

void branch_on_block(FunctionCompiler& compiler, const Node& block, bool sense, JumpLabel label) {
  const JumpLabel end = compiler.emitter.new_label();
  const std::array outcomes = sense ? std::array{end, label} : std::array{label, end};
  compiler.scopes.within_block(block.label(), {.position = end, .outcomes = outcomes},
                               [&] { branch(compiler, block.body(), sense, label); });
}

void branch_on_kind(FunctionCompiler& compiler, const Node& condition, bool sense,
                    JumpLabel label) {
  if (const std::optional<bool> truth = known_truth(condition)) {
    if (*truth == sense) {
      compiler.emitter.jump(label, condition.span);
    }
    return;
  }
  switch (compiler.options.optimise ? condition.kind : Kind::Constant) {
    case Kind::If:
      return branch_on_choice(compiler, condition, sense, label);
    case Kind::Block:
      return branch_on_block(compiler, condition, sense, label);
    case Kind::Scope:
      if (has_nothing_to_undo(condition)) {
        return compiler.variables.within_scope(
            condition, [&] { branch(compiler, condition.body(), sense, label); });
      }
      break;
    case Kind::Sequence:
      if (!condition.children.empty()) {
        for (const ir::Expr child : condition.children.first(condition.children.size() - 1)) {
          compiler.compile(*child, std::nullopt);
        }
        return branch(compiler, *condition.children.back(), sense, label);
      }
      break;
    case Kind::Primitive:
      if (condition.op == Op::Not && is_truth(condition.operand())) {
        return branch(compiler, condition.operand(), !sense, label);
      }
      if (is_branching_comparison(compiler, condition)) {
        return branch_on_comparison(compiler, condition, sense, label);
      }
      break;
    default:
      break;
  }
  compiler.emitter.emit_jump(
      {.opcode = Opcode::Test, .op = Op::Test, .sense = sense, .b = operand(compiler, condition)},
      label, condition.span);
}

}  // namespace

void branch(FunctionCompiler& compiler, const Node& condition, bool sense, JumpLabel label) {
  const Emitter::Temporaries temporaries(compiler.emitter);
  with_stack_room([&] { branch_on_kind(compiler, condition, sense, label); });
}

std::optional<bool> known_truth(const Node& node) {
  if (node.is(Kind::Constant) && node.constant().is_boolean()) {
    return node.constant().is_true();
  }
  return std::nullopt;
}

bool is_branching_comparison(const FunctionCompiler& compiler, const Node& primitive) {
  return compiler.options.optimise && is_comparison(primitive.op) &&
         !needs_write_back(compiler, primitive.op, primitive.left()) &&
         !needs_write_back(compiler, primitive.op, primitive.right());
}

void compile_truth(FunctionCompiler& compiler, const Node& comparison, Register destination) {
  Emitter& emitter = compiler.emitter;
  const JumpLabel is_false = emitter.new_label();
  const JumpLabel done = emitter.new_label();
  branch(compiler, comparison, false, is_false);
  emitter.load_constant(destination, Value::boolean(true), comparison.span);
  emitter.jump(done, comparison.span);
  emitter.bind(is_false);
  emitter.load_constant(destination, Value::boolean(false), comparison.span);
  emitter.bind(done);
}

}  // namespace polysetl::compiler
