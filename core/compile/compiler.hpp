#pragma once

#include <bitset>
#include <string>

#include "core/ir/ir.hpp"

// The compiler from IR to bytecode. It works on a module's current batch of functions in three
// steps. First it looks at the whole batch, to settle where each variable lives (`Storage`) and
// which code can reach it (`Effects`). Then a `FunctionCompiler` walks each tree once and emits
// instructions. Last, the `Emitter` runs a few passes over them, of which liveness matters most.
namespace polysetl {

/// A set of primitives, by their numbers.
using OpSet = std::bitset<kOpCount>;

struct CompileOptions {
  /// Off, values are copied rather than moved, and every primitive takes its general form.
  /// A program must mean the same either way.
  bool optimise = true;
  /// The primitives that something outside the core carries out. Like an overloaded one, each may
  /// put another value in an operand's variable, and none is worked out at compile time.
  OpSet intercepted = {};
  /// Each statement and assignment is shown on the interpreter's trace.
  bool trace = false;
  /// The code counts where it is hot, for a machine that has an accelerator.
  bool finds_hotspots = false;
};

/// Compiles the functions of the module's current batch.
void compile(ir::Module& module, CompileOptions options);

/// The bytecode of the module's current batch, which has been compiled, as text.
std::string disassemble(ir::Module& module);

}  // namespace polysetl
