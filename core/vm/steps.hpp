#pragma once

#include <cstdint>

#include "core/vm/machine.hpp"

// Each instruction as a function of its own, for an accelerator to call when it has no quicker way.
// These are made from the same code as the dispatch loop. None throws, because machine code has no
// tables to unwind by.
namespace polysetl {

/// Where control has gone. The innermost frame's `pc` says so exactly.
enum class Step : std::uint32_t {
  Next,
  /// To another instruction of the same call, or back to the caller.
  Jumped,
  /// To the start of a function.
  Entered,
  /// The run has been interrupted, or the instruction has failed and `Machine::held_failure` says
  /// how.
  Stopped,
};

/// `registers` are those of the innermost frame.
using StepFunction = Step (*)(Machine& machine, const Instruction* pc, Value* registers) noexcept;

/// Requires any opcode but `Heat` and `Leave`.
StepFunction step_function(Opcode opcode);

}  // namespace polysetl
