#include "core/compile/operands.hpp"

#include <algorithm>

#include "core/compile/places.hpp"

namespace polysetl::compiler {

Register operand(FunctionCompiler& compiler, const Node& node) {
  const std::optional<Register> held = compiler.variables.register_of(node);
  return held ? *held : copy_of(compiler, node);
}

Register copy_of(FunctionCompiler& compiler, const Node& node) {
  const Register copy = compiler.emitter.allocate();
  compiler.compile(node, copy);
  return copy;
}

std::array<Register, 2> operands(FunctionCompiler& compiler, const Node& left, const Node& right) {
  if (is_read_last(compiler, left)) {
    const Register second = operand(compiler, right);
    return {operand(compiler, left), second};
  }
  const bool must_copy =
      compiler.variables.register_of(left) && compiler.effects.may_assign(right, left.variable());
  const Register first = must_copy ? copy_of(compiler, left) : operand(compiler, left);
  return {first, operand(compiler, right)};
}

bool is_read_last(const FunctionCompiler& compiler, const Node& node) {
  return compiler.rules.reads_variables_last && is_variable_or_own_field(node);
}

bool may_assign_any(FunctionCompiler& compiler, ir::Exprs nodes, const ir::Variable& variable) {
  return std::ranges::any_of(
      nodes, [&](ir::Expr node) { return compiler.effects.may_assign(*node, variable); });
}

void fill_window(FunctionCompiler& compiler, ir::Exprs nodes, Register first) {
  for (std::size_t begin = 0; begin < nodes.size(); begin += ir::Rules::kGroupSize) {
    const std::size_t end = std::min(begin + ir::Rules::kGroupSize, nodes.size());
    for (const bool is_second_pass : {false, true}) {
      for (std::size_t index = begin; index < end; ++index) {
        if (is_read_last(compiler, *nodes[index]) == is_second_pass) {
          compiler.compile(*nodes[index], first + index);
        }
      }
    }
  }
}

RegisterRange operand_window(FunctionCompiler& compiler, ir::Exprs nodes) {
  const auto count = static_cast<std::uint32_t>(nodes.size());
  const RegisterRange window{compiler.emitter.allocate(count), count};
  fill_window(compiler, nodes, window.first);
  return window;
}

bool may_change_operand(const FunctionCompiler& compiler, Op op) {
  return compiler.is_intercepted(op) || compiler.effects.may_change_operand(op);
}

bool needs_write_back(const FunctionCompiler& compiler, Op op, const Node& operand) {
  return may_change_operand(compiler, op) && is_variable_or_own_field(operand) &&
         !compiler.variables.register_of(operand);
}

void WriteBacks::watch(Op op, const Node& operand, Register value, Destination original) {
  // When one variable is both operands, only a change to the left one counts.
  const bool is_repeated = !watched_.empty() && is_same_place(*watched_[0].operand, operand);
  if (needs_write_back(compiler_, op, operand) && !is_repeated) {
    watched_.push_back({&operand, value, compiler_.emitter.or_allocate(original)});
    compiler_.emitter.move(watched_.back().original, value, operand.span);
  }
}

void WriteBacks::store_changes() {
  Emitter& emitter = compiler_.emitter;
  for (const auto& [operand, value, original] : watched_) {
    const JumpLabel unchanged = emitter.new_label();
    emitter.jump_if_same(value, original, unchanged, operand->span);
    Place::evaluate(compiler_, *operand, *operand).store(value);
    emitter.bind(unchanged);
    emitter.drop(value, operand->span);
  }
}

}  // namespace polysetl::compiler
