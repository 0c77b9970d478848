#pragma once

#include <optional>

#include "core/compile/function_compiler.hpp"

// Compiles the nodes that only compute a value: primitives, displays, parts and closures.
// Most of the work is choosing a quick instruction, where one fits, over the general one.
namespace polysetl::compiler {

void compile_primitive(FunctionCompiler& compiler, const Node& node, Register destination);
/// A Tuple or Set node.
void compile_display(FunctionCompiler& compiler, const Node& node, Register destination);
/// A Part or Member node.
void compile_part(FunctionCompiler& compiler, const Node& node, Register destination);
void compile_closure(FunctionCompiler& compiler, const Node& node, Register destination);

/// The value of a constant, or of a display of constants. If it `is_only_compared`, nothing can
/// tell how a set was made, so even an intercepted display is worked out.
std::optional<Value> constant_value(const FunctionCompiler& compiler, const Node& node,
                                    bool is_only_compared = false);

/// The instruction that is made for the primitive, or else `general`.
Opcode quick_opcode(Op op, Opcode general);
/// Its twin that has a constant for its right operand, if there is one.
std::optional<Opcode> form_with_constant(Opcode quick);

/// A binary operator with its right operand, in the form that the quickest instruction wants.
class Operation {
 public:
  /// With `is_general`, the operand is sure to be in a register as it stands.
  Operation(FunctionCompiler& compiler, Op op, const Node& right, bool is_general = false);

  /// What must be evaluated into a register: the operand, or the `x` of `t + [x]`. It is null for
  /// a constant that goes into the instruction.
  [[nodiscard]] const Node* to_evaluate() const { return to_evaluate_; }
  /// The instruction, given that register.
  [[nodiscard]] Instruction applied(Register destination, Register left, Register right) const;

 private:
  Instruction instruction_;
  const Node* to_evaluate_;
};

}  // namespace polysetl::compiler
