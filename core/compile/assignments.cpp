#include <algorithm>

#include "core/compile/function_compiler.hpp"

namespace polysetl::compiler {
namespace {

/// Whether two nodes are surely the same place, and evaluating either does nothing else.
bool is_same_place(const Node& left, const Node& right, int depth = 0) {
  constexpr int kDeepest = 16;
  if (left.kind != right.kind || left.op != right.op || depth > kDeepest) {
    return false;
  }
  const auto same_children = [&] {
    return std::ranges::equal(left.children, right.children, [&](ir::Expr one, ir::Expr other) {
      return is_same_place(*one, *other, depth + 1);
    });
  };
  switch (left.kind) {
    case Kind::Variable:
      return &left.variable() == &right.variable();
    case Kind::Constant:
      return left.constant().is_same(right.constant());
    case Kind::Member:
      return left.site().symbol == right.site().symbol && same_children();
    case Kind::Part:
      return std::ranges::none_of(left.children.subspan(1), &Node::has_effects) && same_children();
    case Kind::Tuple:
    case Kind::Primitive:
      return same_children();
    default:
      return false;
  }
}

bool is_plain_variable(const Node& target) {
  return target.kind == Kind::Variable;
}

}  // namespace

void FunctionCompiler::compile_assign(const Node& node, Destination destination) {
  const Node& target = node[0];
  const Node& value = node[1];
  if (const std::optional<Register> held = register_of(target)) {
    compile_into(value, held);
    trace_assignment(target, *held);
    return emit_move(destination, *held, node.span);
  }
  if (target.kind == Kind::Tuple && !destination && compile_parallel_assign(target, value)) {
    return;
  }
  // `p := p + a + b` updates `p` just as `p +:= a` does.
  std::vector<Change> changes;
  const Node* first = &value;
  for (; first->kind == Kind::Primitive && first->children.size() == 2;
       first = first->children[0]) {
    changes.push_back({first->op, first->children[1], first->span});
  }
  // A set order can tell an update from an assignment, and a chain of them from one expression.
  const bool may_update = context_.options.has_set_order
                              ? changes.size() == 1
                              : context_.options.optimise && !changes.empty();
  if (may_update && target.kind != Kind::Tuple && is_same_place(target, *first)) {
    std::ranges::reverse(changes);
    return compile_update(target, changes, destination);
  }
  // Evaluating or assigning the target could change a variable that holds the value.
  const bool is_stable =
      !register_of(value) || !context_.effects.may_assign(node, value.variable());
  const Register result = is_stable ? operand(value) : copy_of(value);
  assign(target, result);
  emit_move(destination, result, node.span);
}

/// `[a, b] := [b, a]` needs no tuple.
bool FunctionCompiler::compile_parallel_assign(const Node& target, const Node& value) {
  if (value.kind != Kind::Tuple || value.children.size() != target.children.size() ||
      !context_.options.optimise) {
    return false;
  }
  const Window values = operand_window(value.children);
  for (std::uint32_t index = 0; index < values.count; ++index) {
    assign(target[index], values.first + index);
  }
  return true;
}

void FunctionCompiler::compile_update(const Node& target, std::span<const Change> changes,
                                      Destination destination) {
  const ir::Variable& root = *root_of(target);
  const auto overtakes = [&](const Change& change) {
    return context_.effects.may_assign(*change.operand, root);
  };
  const bool is_read_in_turn = !is_read_last(target) || changes.size() > 1;
  if ((!context_.options.optimise && !is_read_last(target)) ||
      (!root.is_temporary && is_read_in_turn && std::ranges::any_of(changes, overtakes))) {
    update_by_copy(target, changes, destination);
  } else {
    update_in_place(target, changes, destination);
  }
}

/// The old value is read before the operands are evaluated, since they may assign to the place.
void FunctionCompiler::update_by_copy(const Node& target, std::span<const Change> changes,
                                      Destination destination) {
  const Place place = evaluate_place(target, true);
  const Register value = emitter_.allocate();
  for (const Change& change : changes) {
    const Emitter::Temporaries temporaries(emitter_);
    const bool is_first = &change == changes.data();
    if (is_first && !is_read_last(target)) {
      read_place(place, value);
    }
    const Register right = operand(*change.operand);
    if (is_first && is_read_last(target)) {
      read_place(place, value);
    }
    emit_binary(change.op, value, value, right, change.span, !is_variable_or_own_member(target));
  }
  trace_assignment(target, value);
  store(place, value);
  emit_move(destination, value, target.span);
}

void FunctionCompiler::update_in_place(const Node& target, std::span<const Change> changes,
                                       Destination destination) {
  const bool has_effects = std::ranges::any_of(
      changes, [](const Change& change) { return change.operand->has_effects; });
  const Place place = evaluate_place(target, has_effects);
  if (changes.size() == 1 && !destination && is_image_update(target, changes[0].op)) {
    return update_images(place, changes[0].op, copy_of(*changes[0].operand), changes[0].span);
  }
  std::vector<Register> values;
  for (const Change& change : changes) {
    const Node& right = *change.operand;
    // The variable that is updated may be an operand too, and so may one that a later operand sets.
    const bool is_exposed = is_plain_variable(right) && (&right.variable() == root_of(target) ||
                                                         (has_effects && changes.size() > 1));
    if (adds_one(change.op, right)) {
      values.push_back(copy_of(right[0]));
    } else if (!has_constant_form(change.op, right)) {
      values.push_back(is_exposed ? copy_of(right) : operand(right));
    }
  }
  const Register result = destination ? emitter_.allocate() : 0;
  const Loan loan = borrow(place, place.steps.size(), {.operands = values});
  auto next_value = values.begin();
  for (const Change& change : changes) {
    if (has_constant_form(change.op, *change.operand)) {
      emit_binary(change.op, loan.value, loan.value, change.operand->constant(), change.span);
    } else if (adds_one(change.op, *change.operand)) {
      emit_add_one(change.op, loan.value, loan.value, *next_value++, change.span);
    } else {
      emit_binary(change.op, loan.value, loan.value, *next_value++, change.span,
                  !is_variable_or_own_member(target));
    }
  }
  trace_assignment(target, loan.value);
  emit_move(destination ? Destination(result) : std::nullopt, loan.value, target.span);
  repay(loan);
  emit_move(destination, result, target.span);
}

bool FunctionCompiler::is_image_update(const Node& target, Op op) const {
  const bool changes_members = op == Op::With || op == Op::Without || op == Op::Add ||
                               op == Op::Subtract || op == Op::TakeAny;
  return changes_members && target.kind == Kind::Part &&
         (target.op == Op::Images || target.op == Op::FlatImages) && context_.options.optimise &&
         !context_.options.trace;
}

void FunctionCompiler::update_images(const Place& place, Op op, Register operand, Span span) {
  const Place::Step& step = place.steps.back();
  const Loan loan = borrow(place, place.steps.size() - 1, {.operands = {&operand, 1}});
  emit({.opcode = Opcode::UpdateImages,
        .op = step.node->op,
        .a = operand,
        .b = loan.value,
        .c = step.keys.first,
        .count = step.keys.count,
        .payload = static_cast<std::uint64_t>(op)},
       span);
  repay(loan);
}

void FunctionCompiler::compile_extract(const Node& node, Register destination) {
  const Place place = evaluate_place(node[0]);
  const bool is_direct = place.steps.empty() && register_of(node[0]) != destination;
  const Register item = is_direct ? destination : emitter_.allocate();
  if (is_image_update(node[0], node.op)) {
    emit_constant(item, {}, node.span);
    update_images(place, node.op, item, node.span);
  } else {
    const Loan loan = borrow(place, place.steps.size(), {});
    emit({.opcode = Opcode::Extract, .op = node.op, .a = item, .b = loan.value}, node.span);
    repay(loan);
  }
  emit_move(destination, item, node.span);
}

}  // namespace polysetl::compiler
