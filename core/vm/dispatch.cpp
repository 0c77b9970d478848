#include "core/vm/instructions/all.hpp"
#include "core/vm/machine.hpp"

namespace polysetl {

// Threaded dispatch: each instruction ends with its own jump to the next, which a processor
// predicts far better than the one jump of a switch.
void Machine::execute() {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement
#define POLYSETL_DISPATCH() goto* dispatch_[static_cast<std::size_t>(at.pc->opcode)]
  instructions::Cursor at{*this, frame->pc, frame->registers};
  if (on_interruption_ == nullptr) [[unlikely]] {
#define POLYSETL_ADDRESS(name, ...) dispatch_[static_cast<std::size_t>(Opcode::name)] = &&name;
    POLYSETL_OPCODES(POLYSETL_ADDRESS)
#undef POLYSETL_ADDRESS
    on_interruption_ = &&interrupted;
    if (interruption_ != Interruption::None) {
      interrupt(interruption_);
    }
  }
  POLYSETL_DISPATCH();

#define POLYSETL_HANDLER(name, ...)              \
  name:                                          \
  if constexpr (Opcode::name == Opcode::Leave) { \
    return;                                      \
  }                                              \
  instructions::name(at);                        \
  POLYSETL_DISPATCH();
  POLYSETL_OPCODES(POLYSETL_HANDLER)
#undef POLYSETL_HANDLER
#undef POLYSETL_DISPATCH

interrupted:
  at.save();
  throw Fault("interrupted");
}

}  // namespace polysetl
