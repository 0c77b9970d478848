#include <algorithm>

#include "core/compile/function_compiler.hpp"
#include "core/value/stack_room.hpp"

// A condition compiles to jumps, and never has to become a truth value.
namespace polysetl::compiler {
namespace {

std::optional<bool> known_truth(const Node& node) {
  if (node.kind == Kind::Constant && node.constant().is_boolean()) {
    return node.constant().is_true();
  }
  return std::nullopt;
}

Opcode quick_comparison(Op op, bool with_constant) {
  switch (op) {
    case Op::Equal:
    case Op::Equivalent:
      return with_constant ? Opcode::EqualK : Opcode::Equal;
    case Op::Less:
      return with_constant ? Opcode::LessK : Opcode::Less;
    case Op::LessEqual:
      return with_constant ? Opcode::LessEqualK : Opcode::LessEqual;
    case Op::Greater:
      return with_constant ? Opcode::GreaterK : Opcode::Greater;
    case Op::GreaterEqual:
      return with_constant ? Opcode::GreaterEqualK : Opcode::GreaterEqual;
    case Op::In:
      return Opcode::In;
    default:
      return Opcode::Compare;
  }
}

/// Whether a node yields a truth value or fails, so that a `Not` of it is only a change of sense.
bool is_truth(const Node& node) {
  return with_stack_room([&] {
    switch (node.kind) {
      case Kind::Primitive:
        return is_comparison(node.op) || (node.op == Op::Not && is_truth(node[0]));
      case Kind::If:
        return is_truth(node[1]) && is_truth(node[2]);
      default:
        return known_truth(node).has_value();
    }
  });
}

/// Whether a jump may leave a `Scope` without further ado.
bool has_nothing_to_undo(const Node& scope) {
  return std::ranges::none_of(scope.children.first(scope.children.size() - 1),
                              [](ir::Expr declared) { return declared->variable().is_static; });
}

}  // namespace

bool FunctionCompiler::is_branching_comparison(const Node& primitive) const {
  return context_.options.optimise && is_comparison(primitive.op) &&
         !may_change(primitive.op, primitive[0]) && !may_change(primitive.op, primitive[1]);
}

/// The jumps are quicker than the general form of a comparison, even where its value is wanted.
void FunctionCompiler::compile_truth(const Node& comparison, Register destination) {
  const Target is_false = emitter_.new_target();
  const Target done = emitter_.new_target();
  branch(comparison, false, is_false);
  emit_constant(destination, Value::boolean(true), comparison.span);
  jump(done, comparison.span);
  emitter_.place(is_false);
  emit_constant(destination, Value::boolean(false), comparison.span);
  emitter_.place(done);
}

/// Jumps to `target` if the condition's truth is `sense`, and otherwise falls through.
void FunctionCompiler::branch(const Node& condition, bool sense, Target target) {
  const Emitter::Temporaries temporaries(emitter_);
  with_stack_room([&] { branch_on_kind(condition, sense, target); });
}

void FunctionCompiler::branch_on_kind(const Node& condition, bool sense, Target target) {
  if (const std::optional<bool> truth = known_truth(condition)) {
    if (*truth == sense) {
      jump(target, condition.span);
    }
    return;
  }
  switch (context_.options.optimise ? condition.kind : Kind::Constant) {
    case Kind::If:
      return branch_on_choice(condition, sense, target);
    case Kind::Block:
      return branch_on_block(condition, sense, target);
    case Kind::Scope:
      if (has_nothing_to_undo(condition)) {
        return compile_scope(condition, [&](const Node& body) { branch(body, sense, target); });
      }
      break;
    case Kind::Sequence:
      if (!condition.children.empty()) {
        for (const ir::Expr child : condition.children.first(condition.children.size() - 1)) {
          compile_into(*child, std::nullopt);
        }
        return branch(*condition.children.back(), sense, target);
      }
      break;
    case Kind::Primitive:
      if (condition.op == Op::Not && is_truth(condition[0])) {
        return branch(condition[0], !sense, target);
      }
      if (is_branching_comparison(condition)) {
        return branch_on_comparison(condition, sense, target);
      }
      break;
    default:
      break;
  }
  emitter_.emit_jump(
      {.opcode = Opcode::Test, .op = Op::Test, .sense = sense, .b = operand(condition)}, target,
      condition.span);
}

void FunctionCompiler::branch_on_choice(const Node& choice, bool sense, Target target) {
  const Target done = emitter_.new_target();
  const auto destination_of = [&](bool truth) { return truth == sense ? target : done; };
  if (const std::optional<bool> otherwise = known_truth(choice[2]);
      otherwise && known_truth(choice[1]) == !*otherwise) {
    branch(choice[0], sense != *otherwise, target);
  } else if (otherwise) {
    branch(choice[0], false, destination_of(*otherwise));
    branch(choice[1], sense, target);
  } else if (const std::optional<bool> then = known_truth(choice[1])) {
    branch(choice[0], true, destination_of(*then));
    branch(choice[2], sense, target);
  } else {
    const Target second = emitter_.new_target();
    branch(choice[0], false, second);
    branch(choice[1], sense, target);
    jump(done, choice.span);
    emitter_.place(second);
    branch(choice[2], sense, target);
  }
  emitter_.place(done);
}

void FunctionCompiler::branch_on_comparison(const Node& comparison, bool sense, Target target) {
  const Op op = comparison.op == Op::NotEqual ? Op::Equal : comparison.op;
  Instruction test{.op = op, .sense = sense == (op == comparison.op)};
  const bool has_constant_form = op >= Op::Equal && op <= Op::GreaterEqual;
  const bool shows_order = op != Op::Equal && op != Op::Equivalent && op != Op::In;
  const std::optional<Value> constant =
      has_constant_form || op == Op::In ? constant_value(comparison[1], shows_order) : std::nullopt;
  test.opcode = quick_comparison(op, constant && has_constant_form);
  if (constant && has_constant_form) {
    test.b = operand(comparison[0]);
    test.payload = emitter_.payload_of(*constant);
  } else if (constant) {
    test.b = operand(comparison[0]);
    test.c = emitter_.allocate();
    emit_constant(test.c, *constant, comparison[1].span);
  } else if (op == Op::In && comparison[1].kind == Kind::Primitive &&
             comparison[1].op == Op::Domain) {
    const Node& domain = comparison[1];
    const std::vector<Register> values =
        operands(std::array{comparison.children[0], domain.children[0]});
    const std::vector<Watch> watches = watch_operands(domain.op, domain.children, {&values[1], 1});
    test.b = values[0];
    test.c = emitter_.allocate();
    emit({.opcode = Opcode::DomainAt, .op = domain.op, .a = test.c, .b = values[1], .c = test.b},
         domain.span);
    store_if_changed(watches);
  } else {
    const std::vector<Register> values = operands(comparison.children);
    test.b = values[0];
    test.c = values[1];
  }
  emitter_.emit_jump(test, target, comparison.span);
}

void FunctionCompiler::branch_on_block(const Node& block, bool sense, Target target) {
  LabelInfo& label = label_info(block.label());
  label.target = emitter_.new_target();
  label.destination = std::nullopt;
  label.outcomes = sense ? std::array{label.target, target} : std::array{target, label.target};
  branch(block[0], sense, target);
  emitter_.place(label.target);
}

}  // namespace polysetl::compiler
