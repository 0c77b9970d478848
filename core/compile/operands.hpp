#pragma once

#include <vector>

#include "core/compile/function_compiler.hpp"

// Brings operands into registers, in the order that the module's rules give.
//
// A variable that has a register is used where it is, unless a later operand may assign it first.
// Any other variable is copied into one. If a primitive then changes that operand, the change has
// to be stored back, which is the job of `WriteBacks`.
namespace polysetl::compiler {

/// A register that holds the node's value. If it is a variable's own, it must not be written.
Register operand(FunctionCompiler& compiler, const Node& node);
/// A new register that holds the node's value.
Register copy_of(FunctionCompiler& compiler, const Node& node);
/// The same as `operand`, for the two operands of one instruction.
std::array<Register, 2> operands(FunctionCompiler& compiler, const Node& left, const Node& right);

/// Whether `node` is a variable that waits until the other operands have been evaluated.
bool is_read_last(const FunctionCompiler& compiler, const Node& node);
/// Whether evaluating any of `nodes` may assign to `variable`.
bool may_assign_any(FunctionCompiler& compiler, ir::Exprs nodes, const ir::Variable& variable);

/// Evaluates a list into the registers from `first` on.
void fill_window(FunctionCompiler& compiler, ir::Exprs nodes, Register first);
/// The same, into new registers.
RegisterRange operand_window(FunctionCompiler& compiler, ir::Exprs nodes);

/// Whether `op` may change an operand.
bool may_change_operand(const FunctionCompiler& compiler, Op op);
/// Whether `op` may change `operand`, and that is a variable without a register to be changed in.
bool needs_write_back(const FunctionCompiler& compiler, Op op, const Node& operand);

/// Stores back the operands that one instruction has changed.
class WriteBacks {
 public:
  explicit WriteBacks(FunctionCompiler& compiler) : compiler_(compiler) {}

  /// Comes before the instruction. If `operand` needs it, this copies `value` to compare with
  /// afterwards, into `original` or else into a new register.
  void watch(Op op, const Node& operand, Register value, Destination original = std::nullopt);
  /// Comes after the instruction.
  void store_changes();

 private:
  struct Watched {
    const Node* operand;
    Register value;
    Register original;
  };

  FunctionCompiler& compiler_;
  std::vector<Watched> watched_;
};

}  // namespace polysetl::compiler
