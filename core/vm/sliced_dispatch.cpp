#include "core/vm/instructions/all.hpp"
#include "core/vm/machine.hpp"
#include "platform/polling.hpp"

// This takes the place of dispatch.cpp in WebAssembly, which has neither computed jumps nor
// signals. The instructions run in slices, and between two slices the machine asks for signals.
//
// A slice is a call of its own for a second reason. An engine first compiles a function hastily,
// and compiles it well once it proves hot, but only a new call gets the better code.
namespace polysetl {
namespace {

constexpr int kSliceLength = 16384;

/// It is carried from one call to the next, so that many short calls from C++ add up to a slice.
constinit thread_local int left_of_slice = kSliceLength;

/// Yields true at a `Leave`, and false if the slice ends first.
[[gnu::noinline]] bool execute_slice(Machine& machine) {
  instructions::Cursor at{machine, machine.frame->pc, machine.frame->registers};
  for (int left = left_of_slice; left > 0; --left) {
    switch (at.pc->opcode) {
#define POLYSETL_HANDLER(name, ...)                \
  case Opcode::name:                               \
    if constexpr (Opcode::name == Opcode::Leave) { \
      left_of_slice = left - 1;                    \
      return true;                                 \
    }                                              \
    instructions::name(at);                        \
    break;
      POLYSETL_OPCODES(POLYSETL_HANDLER)
#undef POLYSETL_HANDLER
    }
  }
  at.save();
  left_of_slice = kSliceLength;
  return false;
}

}  // namespace

void Machine::execute() {
  while (interruption_ == Interruption::None) {
    if (execute_slice(*this)) {
      return;
    }
    platform::poll_signals();
  }
  throw Fault("interrupted");
}

}  // namespace polysetl
