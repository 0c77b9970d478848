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
// Each of those offers a few functions that take this class, and keeps its helpers to itself.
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
  void trace_statement(const Node& statement);
};

}  // namespace polysetl::compiler
