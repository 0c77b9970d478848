#include <algorithm>

#include "core/compile/function_compiler.hpp"
#include "core/value/set_algebra.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::compiler {
namespace {

/// The quick instructions of a primitive: for two registers, and for a register and a constant.
struct QuickForms {
  Opcode with_register;
  std::optional<Opcode> with_constant = std::nullopt;
};

QuickForms quick_forms_of(Op op) {
  switch (op) {
    case Op::Add:
    case Op::Accumulate:
      return {Opcode::Add, Opcode::AddK};
    case Op::Subtract:
      return {Opcode::Subtract, Opcode::SubtractK};
    case Op::Multiply:
      return {Opcode::Multiply, Opcode::MultiplyK};
    case Op::Divide:
      return {Opcode::Divide, Opcode::DivideK};
    case Op::IntegerDivide:
      return {Opcode::IntegerDivide, Opcode::IntegerDivideK};
    case Op::Modulo:
    case Op::Remainder:
      return {Opcode::Modulo, Opcode::ModuloK};
    case Op::Minimum:
      return {Opcode::Minimum, Opcode::MinimumK};
    case Op::Maximum:
      return {Opcode::Maximum, Opcode::MaximumK};
    case Op::With:
    case Op::Append:
      return {Opcode::With};
    case Op::Without:
      return {Opcode::Without};
    default:
      return {Opcode::Binary};
  }
}

Opcode quick_form_of_unary(Op op) {
  switch (op) {
    case Op::Size:
      return Opcode::Size;
    case Op::Negate:
      return Opcode::Negate;
    default:
      return Opcode::Unary;
  }
}

}  // namespace

/// A register that holds the node's value. If it is a variable's own, it must not be written.
Register FunctionCompiler::operand(const Node& node) {
  const std::optional<Register> held = register_of(node);
  return held ? *held : copy_of(node);
}

Register FunctionCompiler::copy_of(const Node& node) {
  const Register copy = emitter_.allocate();
  compile_into(node, copy);
  return copy;
}

bool FunctionCompiler::is_variable_or_own_member(const Node& node) const {
  return node.kind == Kind::Variable || (node.kind == Kind::Member && is_own_receiver(node[0]));
}

bool FunctionCompiler::is_own_receiver(const Node& node) const {
  if (node.kind != Kind::Variable || node.variable().owner == nullptr) {
    return false;
  }
  const ir::Function& owner = *node.variable().owner;
  return owner.method_symbol && owner.parameters[0].variable == &node.variable();
}

bool FunctionCompiler::is_read_last(const Node& node) const {
  return context_.rules.reads_variables_last && is_variable_or_own_member(node);
}

/// Whether evaluating `later` may change a variable that has already been named as an operand.
bool FunctionCompiler::is_overtaken(const Node& variable, ir::Exprs later) const {
  return std::ranges::any_of(later, [&](ir::Expr node) {
    return context_.effects.may_assign(*node, variable.variable());
  });
}

std::vector<Register> FunctionCompiler::operands(ir::Exprs nodes) {
  std::vector<Register> result(nodes.size());
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Node& node = *nodes[index];
    if (is_read_last(node)) {
      continue;
    }
    const bool must_copy = register_of(node) && is_overtaken(node, nodes.subspan(index + 1));
    result[index] = must_copy ? copy_of(node) : operand(node);
  }
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (is_read_last(*nodes[index])) {
      result[index] = operand(*nodes[index]);
    }
  }
  return result;
}

/// Leaves the register of a null node alone.
void FunctionCompiler::fill_window(ir::Exprs nodes, Register first) {
  for (const bool is_second_pass : {false, true}) {
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      if (nodes[index] != nullptr && is_read_last(*nodes[index]) == is_second_pass) {
        compile_into(*nodes[index], first + index);
      }
    }
  }
}

FunctionCompiler::Window FunctionCompiler::operand_window(ir::Exprs nodes) {
  const Window window{emitter_.allocate(nodes.size()), static_cast<std::uint32_t>(nodes.size())};
  fill_window(nodes, window.first);
  return window;
}

std::optional<Value> FunctionCompiler::constant_value(const Node& node, bool shows_order) const {
  if (node.kind == Kind::Constant) {
    return node.constant();
  }
  // A set order remembers how each set was made.
  const bool is_for_order = context_.options.has_set_order && shows_order && !node.children.empty();
  const bool can_fold = node.kind == Kind::Tuple || (node.kind == Kind::Set && !is_for_order);
  if (!can_fold || !context_.options.optimise || node.has_effects) {
    return std::nullopt;
  }
  std::vector<Value> items;
  for (const ir::Expr child : node.children) {
    std::optional<Value> item =
        with_stack_room([&] { return constant_value(*child, shows_order); });
    if (!item || (node.kind == Kind::Set && item->is_undefined())) {
      return std::nullopt;
    }
    items.push_back(std::move(*item));
  }
  return node.kind == Kind::Tuple ? tuples::make(items) : sets::make(items);
}

void FunctionCompiler::compile_collection(const Node& node, Register destination) {
  if (const std::optional<Value> constant = constant_value(node)) {
    return emit_constant(destination, *constant, node.span);
  }
  if (node.kind == Kind::Tuple && node.children.size() == 2 && context_.options.optimise) {
    const std::vector<Register> both = operands(node.children);
    return emit({.opcode = Opcode::NewPair, .a = destination, .b = both[0], .c = both[1]},
                node.span);
  }
  const Window items = operand_window(node.children);
  emit({.opcode = node.kind == Kind::Tuple ? Opcode::NewTuple : Opcode::NewSet,
        .op = node.kind == Kind::Tuple ? Op::None : Op::MakeSet,
        .a = destination,
        .c = items.first,
        .count = items.count},
       node.span);
}

/// Whether `op` may change an operand that has no register of its own to be changed in.
/// An overloaded operator can change its object, and a set order can rearrange a set.
bool FunctionCompiler::may_change(Op op, const Node& operand) const {
  const bool is_rearranging = context_.options.has_set_order && op != Op::Size && op != Op::Not &&
                              op != Op::Equal && op != Op::NotEqual && op != Op::Equivalent &&
                              op != Op::Slice;
  return is_variable_or_own_member(operand) && !register_of(operand) &&
         (is_rearranging || context_.effects.may_change_operand(op));
}

/// Copies the value of such an operand into `original`, for `store_if_changed` to compare with.
FunctionCompiler::Watch FunctionCompiler::watch(const Node& operand, Register value,
                                                Register original) {
  emit_move(original, value, operand.span);
  return {&operand, value, original};
}

std::vector<FunctionCompiler::Watch> FunctionCompiler::watch_operands(
    Op op, ir::Exprs nodes, std::span<const Register> values) {
  std::vector<Watch> watches;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    if (may_change(op, *nodes[index])) {
      watches.push_back(watch(*nodes[index], values[index], emitter_.allocate()));
    }
  }
  return watches;
}

void FunctionCompiler::store_if_changed(std::span<const Watch> watches) {
  for (const auto& [operand, value, original] : watches) {
    const Target unchanged = emitter_.new_target();
    emitter_.emit_jump({.opcode = Opcode::Same, .sense = true, .b = value, .c = original},
                       unchanged, operand->span);
    store(evaluate_place(*operand), value);
    emitter_.place(unchanged);
    emit({.opcode = Opcode::Drop, .a = value}, operand->span);
  }
}

/// `t + [x]` is how many programs append.
bool FunctionCompiler::adds_one(Op op, const Node& right) const {
  return (op == Op::Add || op == Op::Accumulate) && right.kind == Kind::Tuple &&
         right.children.size() == 1 && context_.options.optimise;
}

void FunctionCompiler::emit_add_one(Op op, Register destination, Register left, Register component,
                                    Span span) {
  emit({.opcode = Opcode::AddOne, .op = op, .a = destination, .b = left, .c = component}, span);
}

void FunctionCompiler::emit_binary(Op op, Register destination, Register left, Register right,
                                   Span span, bool is_for_part) {
  const Opcode opcode =
      context_.options.optimise ? quick_forms_of(op).with_register : Opcode::Binary;
  emit({.opcode = opcode,
        .op = op,
        .a = destination,
        .b = left,
        .c = right,
        .count = is_for_part ? 1U : 0U},
       span);
}

bool FunctionCompiler::has_constant_form(Op op, const Node& right) const {
  return context_.options.optimise && right.kind == Kind::Constant &&
         quick_forms_of(op).with_constant;
}

void FunctionCompiler::emit_binary(Op op, Register destination, Register left, const Value& right,
                                   Span span) {
  emit({.opcode = *quick_forms_of(op).with_constant,
        .op = op,
        .a = destination,
        .b = left,
        .payload = emitter_.payload_of(right)},
       span);
}

void FunctionCompiler::compile_primitive(const Node& node, Register destination) {
  const bool is_unary = node.children.size() == 1;
  if (!is_unary && adds_one(node.op, node[1]) && !may_change(node.op, node[0])) {
    const std::vector<Register> both = operands(std::array{node.children[0], node[1].children[0]});
    return emit_add_one(node.op, destination, both[0], both[1], node.span);
  }
  if (is_branching_comparison(node)) {
    return compile_truth(node, destination);
  }
  if ((node.op == Op::Add || node.op == Op::Multiply) && has_constant_form(node.op, node[0]) &&
      !may_change(node.op, node[1])) {
    return emit({.opcode = *quick_forms_of(node.op).with_constant,
                 .op = node.op,
                 .sense = true,
                 .a = destination,
                 .b = operand(node[1]),
                 .payload = emitter_.payload_of(node[0].constant())},
                node.span);
  }
  const bool is_constant = !is_unary && has_constant_form(node.op, node[1]);
  const ir::Exprs nodes = node.children.first(is_unary || is_constant ? 1 : 2);
  const std::vector<Register> values = operands(nodes);
  const std::vector<Watch> watches = watch_operands(node.op, nodes, values);
  if (is_unary) {
    const Opcode opcode = context_.options.optimise ? quick_form_of_unary(node.op) : Opcode::Unary;
    emit({.opcode = opcode, .op = node.op, .a = destination, .b = values[0]}, node.span);
  } else if (is_constant) {
    emit_binary(node.op, destination, values[0], node[1].constant(), node.span);
  } else {
    emit_binary(node.op, destination, values[0], values[1], node.span);
  }
  store_if_changed(watches);
}

void FunctionCompiler::compile_element(const Node& node, Register destination) {
  const Node& whole = node[0];
  const bool is_global = whole.kind == Kind::Variable && !register_of(whole) &&
                         context_.storage.is_global(whole.variable());
  if (is_global && is_element(node.op) && context_.options.optimise &&
      !may_change(node.op, whole) &&
      (is_read_last(whole) || !is_overtaken(whole, node.children.subspan(1)))) {
    const Register key = operand(node[1]);
    return emit({.opcode = Opcode::GetGlobalElement,
                 .op = node.op,
                 .a = destination,
                 .b = emitter_.top(),
                 .c = key,
                 .count = 1,
                 .payload = address_of(whole.variable().value)},
                node.span);
  }
  const std::vector<Register> values = operands(node.children);
  const std::vector<Watch> watches = watch_operands(node.op, node.children.first(1), values);
  emit(stepping({&node, {values[1], 1}}, Access::Load, destination, values[0]), node.span);
  store_if_changed(watches);
}

void FunctionCompiler::compile_part(const Node& node, Register destination) {
  const Node& whole = node[0];
  const ir::Exprs keys = node.children.subspan(1);
  if (keys.size() == 1) {
    return compile_element(node, destination);
  }
  // The keys may be the arguments of a call, so they must be the last registers in use.
  const bool is_early =
      !is_read_last(whole) && (whole.kind != Kind::Variable || is_overtaken(whole, keys));
  const Register value = is_early ? copy_of(whole) : register_of(whole).value_or(emitter_.top());
  const bool is_watched = may_change(node.op, whole);
  emitter_.allocate(is_early || register_of(whole) ? 0 : 1);
  const Register original = emitter_.allocate(is_watched ? 1 : 0);
  const Window window = operand_window(keys);
  if (!is_early) {
    compile_into(whole, value);
  }
  const std::vector<Watch> watches =
      is_watched ? std::vector{watch(whole, value, original)} : std::vector<Watch>();

  emit({.opcode = is_element(node.op) ? Opcode::CallValue : part_getter(node.op, window.count),
        .op = node.op,
        .a = destination,
        .b = value,
        .c = window.first,
        .count = window.count},
       node.span);
  store_if_changed(watches);
}

}  // namespace polysetl::compiler
