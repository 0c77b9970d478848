#pragma once

#include <string>

#include "core/ir/ir.hpp"

namespace polysetl {

struct CompileOptions {
  /// Off, values are copied rather than moved, and every primitive takes its general form.
  /// A program must mean the same either way, which makes the plain compiler a check on the other.
  bool optimise = true;
  /// The code will run under a `SetOrder`.
  bool has_set_order = false;
  /// Each statement and assignment is shown on the interpreter's trace.
  bool trace = false;
};

/// Compiles the functions of the module's current batch.
void compile(ir::Module& module, CompileOptions options);

/// The bytecode of the module's current batch, which has been compiled, as text.
std::string disassemble(ir::Module& module);

}  // namespace polysetl
