#include "core/compile/expressions.hpp"

#include <algorithm>

#include "core/compile/operands.hpp"
#include "core/compile/places.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::compiler {
namespace {

void compile_unary(FunctionCompiler& compiler, const Node& node, Register destination) {
  const Register value = operand(compiler, node.operand());
  WriteBacks write_backs(compiler);
  write_backs.watch(node.op, node.operand(), value);
  const Opcode opcode =
      compiler.options.optimise ? quick_opcode(node.op, Opcode::Unary) : Opcode::Unary;
  compiler.emitter.emit({.opcode = opcode, .op = node.op, .a = destination, .b = value}, node.span);
  write_backs.store_changes();
}

/// On numbers, `2 * x` is as quick as `x * 2`.
bool has_constant_left_form(const FunctionCompiler& compiler, const Node& node) {
  return compiler.options.optimise && (node.op == Op::Add || node.op == Op::Multiply) &&
         node.left().is(Kind::Constant) && !needs_write_back(compiler, node.op, node.right());
}

void compile_binary(FunctionCompiler& compiler, const Node& node, Register destination) {
  if (has_constant_left_form(compiler, node)) {
    Instruction reversed = Operation(compiler, node.op, node.left())
                               .applied(destination, operand(compiler, node.right()), 0);
    reversed.constant_is_left = true;
    return compiler.emitter.emit(reversed, node.span);
  }
  const Operation operation(compiler, node.op, node.right());
  const auto [left, right] = operation.to_evaluate() != nullptr
                                 ? operands(compiler, node.left(), *operation.to_evaluate())
                                 : std::array<Register, 2>{operand(compiler, node.left())};
  WriteBacks write_backs(compiler);
  write_backs.watch(node.op, node.left(), left);
  write_backs.watch(node.op, node.right(), right);
  compiler.emitter.emit(operation.applied(destination, left, right), node.span);
  write_backs.store_changes();
}

/// Whether one instruction can index a global where it stands, without sharing its value.
bool can_index_global(FunctionCompiler& compiler, const Node& part) {
  const Node& whole = part.whole();
  return compiler.options.optimise && is_element(part.op) && whole.is(Kind::Variable) &&
         compiler.variables.is_global(whole.variable()) &&
         !needs_write_back(compiler, part.op, whole) &&
         (is_read_last(compiler, whole) ||
          !may_assign_any(compiler, part.keys(), whole.variable()));
}

void compile_part_with_one_key(FunctionCompiler& compiler, const Node& part, Register destination) {
  Emitter& emitter = compiler.emitter;
  if (can_index_global(compiler, part)) {
    const Register key = operand(compiler, *part.keys().front());
    return emitter.emit({.opcode = Opcode::GetGlobalElement,
                         .op = part.op,
                         .a = destination,
                         .b = emitter.top(),
                         .c = key,
                         .count = 1,
                         .payload = address_of(part.whole().variable().value)},
                        part.span);
  }
  const auto [whole, key] = operands(compiler, part.whole(), *part.keys().front());
  Step{&part, {key, 1}}.load(compiler, destination, whole);
}

/// The keys may be the arguments of a call, so they must be the last registers in use.
void compile_part_with_many_keys(FunctionCompiler& compiler, const Node& part,
                                 Register destination) {
  Emitter& emitter = compiler.emitter;
  const Node& whole = part.whole();
  const bool can_wait =
      is_read_last(compiler, whole) ||
      (whole.is(Kind::Variable) && !may_assign_any(compiler, part.keys(), whole.variable()));
  const Register value = can_wait ? emitter.or_allocate(compiler.variables.register_of(whole))
                                  : copy_of(compiler, whole);
  const Register original = emitter.allocate(needs_write_back(compiler, part.op, whole) ? 1 : 0);
  const Step step{&part, operand_window(compiler, part.keys())};
  if (can_wait) {
    compiler.compile(whole, value);
  }
  WriteBacks write_backs(compiler);
  write_backs.watch(part.op, whole, value, original);
  Instruction get = step.instruction(compiler, Access::Load, destination, value);
  get.opcode = is_element(part.op) ? Opcode::CallValue : get.opcode;
  emitter.emit(get, part.span);
  write_backs.store_changes();
}

}  // namespace

Opcode quick_opcode(Op op, Opcode general) {
  using enum Opcode;
  using Row = std::pair<Op, Opcode>;
  static constexpr auto kQuick = std::to_array<Row>({{Op::Add, Add},
                                                     {Op::Accumulate, Add},
                                                     {Op::Subtract, Subtract},
                                                     {Op::Multiply, Multiply},
                                                     {Op::Divide, Divide},
                                                     {Op::IntegerDivide, IntegerDivide},
                                                     {Op::Modulo, Modulo},
                                                     {Op::Remainder, Modulo},
                                                     {Op::Minimum, Minimum},
                                                     {Op::Maximum, Maximum},
                                                     {Op::With, With},
                                                     {Op::Append, With},
                                                     {Op::Without, Without},
                                                     {Op::Size, Size},
                                                     {Op::Negate, Negate},
                                                     {Op::Equal, Equal},
                                                     {Op::Equivalent, Equal},
                                                     {Op::Less, Less},
                                                     {Op::LessEqual, LessEqual},
                                                     {Op::Greater, Greater},
                                                     {Op::GreaterEqual, GreaterEqual},
                                                     {Op::In, In},
                                                     {Op::InEquivalent, In}});
  const auto row = std::ranges::find(kQuick, op, &Row::first);
  return row != kQuick.end() ? row->second : general;
}

std::optional<Opcode> form_with_constant(Opcode quick) {
  // In the table of opcodes, that form comes straight after the one for two registers.
  const auto next = static_cast<Opcode>(static_cast<int>(quick) + 1);
  return info_of(next).payload == Payload::Constant ? std::optional(next) : std::nullopt;
}

Operation::Operation(FunctionCompiler& compiler, Op op, const Node& right, bool is_general)
    : instruction_{.opcode = Opcode::Binary, .op = op}, to_evaluate_(&right) {
  // The quick comparisons jump, and so cannot serve where a value is wanted.
  if (!compiler.options.optimise || is_comparison(op)) {
    return;
  }
  instruction_.opcode = quick_opcode(op, Opcode::Binary);
  const std::optional<Opcode> with_constant = form_with_constant(instruction_.opcode);
  if (!is_general && right.is(Kind::Constant) && with_constant) {
    instruction_.opcode = *with_constant;
    instruction_.payload = compiler.emitter.payload_of(right.constant());
    to_evaluate_ = nullptr;
  } else if (!is_general && instruction_.opcode == Opcode::Add && right.is(Kind::Tuple) &&
             right.children.size() == 1) {
    // This is how many programs append.
    instruction_.opcode = Opcode::AddOne;
    to_evaluate_ = right.children.front();
  }
}

Instruction Operation::applied(Register destination, Register left, Register right) const {
  Instruction instruction = instruction_;
  instruction.a = destination;
  instruction.b = left;
  instruction.c = to_evaluate_ != nullptr ? right : 0;
  return instruction;
}

std::optional<Value> constant_value(const FunctionCompiler& compiler, const Node& node,
                                    bool is_only_compared) {
  if (node.is(Kind::Constant)) {
    return node.constant();
  }
  const bool can_fold_set =
      is_only_compared || node.children.empty() || !compiler.is_intercepted(Op::MakeSet);
  const bool can_fold = node.is(Kind::Tuple) || (node.is(Kind::Set) && can_fold_set);
  if (!can_fold || !compiler.options.optimise || node.has_effects) {
    return std::nullopt;
  }
  std::vector<Value> items;
  for (const ir::Expr child : node.children) {
    std::optional<Value> item =
        with_stack_room([&] { return constant_value(compiler, *child, is_only_compared); });
    if (!item || (node.is(Kind::Set) && item->is_undefined())) {
      return std::nullopt;
    }
    items.push_back(std::move(*item));
  }
  return node.is(Kind::Tuple) ? tuples::make(items) : sets::make(items);
}

void compile_display(FunctionCompiler& compiler, const Node& node, Register destination) {
  Emitter& emitter = compiler.emitter;
  if (const std::optional<Value> constant = constant_value(compiler, node)) {
    return emitter.load_constant(destination, *constant, node.span);
  }
  if (node.is(Kind::Tuple) && node.children.size() == 2 && compiler.options.optimise) {
    const auto [first, second] = operands(compiler, *node.children.front(), *node.children.back());
    return emitter.emit({.opcode = Opcode::NewPair, .a = destination, .b = first, .c = second},
                        node.span);
  }
  const RegisterRange items = operand_window(compiler, node.children);
  emitter.emit({.opcode = node.is(Kind::Tuple) ? Opcode::NewTuple : Opcode::NewSet,
                .op = node.is(Kind::Tuple) ? Op::None : Op::MakeSet,
                .a = destination,
                .c = items.first,
                .count = items.count},
               node.span);
}

void compile_primitive(FunctionCompiler& compiler, const Node& node, Register destination) {
  if (node.children.size() == 1) {
    compile_unary(compiler, node, destination);
  } else if (is_branching_comparison(compiler, node)) {
    compile_truth(compiler, node, destination);
  } else {
    compile_binary(compiler, node, destination);
  }
}

void compile_part(FunctionCompiler& compiler, const Node& node, Register destination) {
  if (node.is(Kind::Member)) {
    Step{&node, {}}.load(compiler, destination, operand(compiler, node.whole()));
  } else if (node.keys().size() == 1) {
    compile_part_with_one_key(compiler, node, destination);
  } else {
    compile_part_with_many_keys(compiler, node, destination);
  }
}

void compile_closure(FunctionCompiler& compiler, const Node& node, Register destination) {
  const Function& code = node.function().code;
  const std::optional<Register> cells =
      compiler.variables.environment_for(node.function(), node.span);
  if (!cells) {
    return compiler.emitter.load_constant(destination, Procedure::make(code), node.span);
  }
  compiler.emitter.emit(
      {.opcode = Opcode::Closure, .a = destination, .b = *cells, .payload = address_of(code)},
      node.span);
}

}  // namespace polysetl::compiler
