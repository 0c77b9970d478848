#pragma once

#include "core/compile/compiler.hpp"
#include "core/compile/variables.hpp"

// Compiles one function, in one walk over its tree. This class holds the state of that walk and
// sends each node to the file that knows its kind:
//
//   operands      the order in which operands are evaluated, and the registers that they end up in
//   expressions   primitives, displays and reading parts
//   conditions    tests that become jumps
//   control       choices, loops, exits and returns
//   places        reading, storing and taking out the parts of variables
//   assignments   assignments and extractions
//   updates       `p op:= e`, and how to do that without copying
//   calls         arguments, and handing them back
//
// Each offers a few functions that take this class. They are declared below, unless the file has
// classes to offer too, and so a header of its own.
namespace polysetl::compiler {

using ir::Kind;
using ir::Node;

class FunctionCompiler {
 public:
  FunctionCompiler(ir::Function& function, ir::Rules rules, CompileOptions options,
                   const Storage& storage, Effects& effects)
      : function(function),
        rules(rules),
        options(options),
        effects(effects),
        emitter(function.code),
        scopes(emitter),
        variables(function, storage, effects, options.optimise, emitter, scopes) {}

  void compile_function();
  /// Emits the code for any node. The registers that it allocates are free again afterwards.
  void compile(const Node& node, Destination destination);
  /// Shows `value` as the new value of `target`, if the run is traced.
  void trace_assignment(const Node& target, Register value);

  [[nodiscard]] bool is_intercepted(Op op) const {
    return options.intercepted[static_cast<std::size_t>(op)];
  }

  const ir::Function& function;
  const ir::Rules rules;
  const CompileOptions options;
  Effects& effects;
  Emitter emitter;
  Scopes scopes;
  Variables variables;

 private:
  void compile_kind(const Node& node, Destination destination);
  void compile_value(const Node& node, Register destination);
  void call_tracer(const Native& tracer, std::optional<Register> value, Span span);
};

// conditions.cpp
/// Jumps to `label` if the condition's truth is `sense`, and otherwise falls through.
void branch(FunctionCompiler& compiler, const Node& condition, bool sense, JumpLabel label);
/// The value of a node that is a constant truth value.
std::optional<bool> known_truth(const Node& node);

/// Whether a binary Primitive can be one instruction that jumps.
bool is_branching_comparison(const FunctionCompiler& compiler, const Node& primitive);
/// For such a comparison, the jumps are quicker than the general form even if a value is wanted.
void compile_truth(FunctionCompiler& compiler, const Node& comparison, Register destination);

// control.cpp
void compile_if(FunctionCompiler& compiler, const Node& node, Destination destination);
void compile_switch(FunctionCompiler& compiler, const Node& node, Destination destination);
/// A While, Each or Count node.
void compile_loop(FunctionCompiler& compiler, const Node& node);
/// An Exit or Goto node.
void compile_jump(FunctionCompiler& compiler, const Node& node);
void compile_return(FunctionCompiler& compiler, const Node& value, Span span);

// assignments.cpp
void compile_assign(FunctionCompiler& compiler, const Node& node, Destination destination);
void compile_extract(FunctionCompiler& compiler, const Node& node, Register destination);
/// Assigns the value in a register to any target, which may be a tuple of them.
void assign(FunctionCompiler& compiler, const Node& target, Register value);

// updates.cpp
/// Whether an Assign node has the form `p := p op e`, or that of a longer chain.
bool is_update_in_disguise(const FunctionCompiler& compiler, const Node& assignment);
/// `node` is an Update, or such an Assign.
void compile_update(FunctionCompiler& compiler, const Node& node, Destination destination);

// calls.cpp
/// A Call, CallNative, CallValue or CallMethod node.
void compile_call(FunctionCompiler& compiler, const Node& node, Register destination);

}  // namespace polysetl::compiler
