#include "core/native/gateway.hpp"

#include <bit>
#include <cmath>

#include "core/native/layout.hpp"

namespace polysetl::native {
namespace {

constexpr std::array kPreserved = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};
/// Room for each `spill_place`, the two constants, and one word more to align the stack.
constexpr int kStackBytes = (2 * kRegisterCount + 3) * kWordBytes;

void emit_prologue(Assembler& as) {
  for (const Gp& preserved : kPreserved) {
    as.push(preserved);
  }
  as.sub(x86::rsp, kStackBytes);
  as.store_word(kRealOffsetPlace, std::rotr(Value::rotate_real(0.0), kRealRotation));
  as.store_word(kRealLimitPlace, std::bit_cast<std::uint64_t>(std::ldexp(1.0, kEverydayMagnitude)));
}

void emit_epilogue(Assembler& as) {
  as.add(x86::rsp, kStackBytes);
  for (std::size_t index = kPreserved.size(); index-- > 0;) {
    as.pop(kPreserved[index]);
  }
  as.ret();
}

/// Saves the registers that hold slots, and the frame.
void emit_save(Assembler& as, const SavedRegisters& saved) {
  const auto save = [&](const x86::Reg& held, std::size_t offset) {
    as.emit(move_for(held), x86::qword_ptr(x86::rcx, static_cast<int>(offset)), held);
  };
  as.mov(x86::rcx, address_of(saved));
  for (const std::int8_t number : kGpNumbers) {
    save(x86::gpq(number), offsetof(SavedRegisters, gp) + number * kWordBytes);
  }
  for (const std::int8_t number : kXmmNumbers) {
    save(x86::xmm(number), offsetof(SavedRegisters, xmm) + number * kWordBytes);
  }
  save(kFramePointer, offsetof(SavedRegisters, frame));
}

/// Goes to the code in rax.
void emit_start(Assembler& as) {
  as.mov(kSlotsPointer, frame_field(0, offsetof(Frame, registers)));
  as.jmp(x86::rax);
}

void emit_enter_callee(Assembler& as, const Machine& machine, const Label& leave) {
  const Room room(machine);
  as.mov(x86::rax, address_of(machine));
  as.mov(kFramePointer, x86::qword_ptr(x86::rax, Layout::kInnermostFrame));
  as.compare_word(kFramePointer, room.last_frame);
  as.ja(leave);
  as.mov(x86::rcx, frame_field(0, offsetof(Frame, registers)));
  as.compare_word(x86::rcx, room.last_register);
  as.ja(leave);
  as.mov(x86::rax, frame_field(0, offsetof(Frame, pc)));
  as.cmp(x86::byte_ptr(x86::rax, offsetof(Instruction, opcode)), static_cast<int>(Opcode::Heat));
  as.jne(leave);
  as.mov(x86::rax, x86::qword_ptr(x86::rax, offsetof(Instruction, payload)));
  as.mov(x86::rax, x86::qword_ptr(x86::rax, offsetof(Hotspot, entry)));
  as.test(x86::rax, x86::rax);
  as.jz(leave);
  emit_start(as);
}

}  // namespace

Room::Room(const Machine& machine)
    // A call is checked for before it is made, so there must be room for two outermost calls.
    : last_frame(address_of(*Layout::last_frame(machine)) -
                 2 * (kDeepestInlining + 1) * sizeof(Frame)),
      last_register(address_of(*Layout::last_register(machine)) - 2 * kMostSlots * sizeof(Value)) {}

std::optional<Gateway> Gateway::make(CodeMemory& memory, Machine& machine, SavedRegisters& saved) {
  Assembler as;
  const auto here = [&] {
    const Label label = as.newLabel();
    as.bind(label);
    return label;
  };

  const Label enter = here();
  emit_prologue(as);
  as.mov(x86::rax, x86::rdi);
  as.mov(kFramePointer, x86::rsi);
  emit_start(as);

  const Label take_exit = here();
  emit_save(as, saved);
  emit_epilogue(as);

  const Label leave = here();
  as.xor_(x86::eax, x86::eax);
  as.mov(x86::rdx, Value::hole().bits());
  emit_epilogue(as);

  const Label leave_with_result = here();
  as.mov(x86::rax, address_of(machine));
  as.sub(kFramePointer, sizeof(Frame));
  as.mov(x86::qword_ptr(x86::rax, Layout::kInnermostFrame), kFramePointer);
  as.xor_(x86::eax, x86::eax);
  emit_epilogue(as);

  const Label enter_callee = here();
  emit_enter_callee(as, machine, leave);

  if (!as.install(memory)) {
    return std::nullopt;
  }
  return Gateway{reinterpret_cast<decltype(Gateway::enter)>(as.place_of(enter)),
                 as.place_of(take_exit), as.place_of(leave), as.place_of(leave_with_result),
                 as.place_of(enter_callee)};
}

}  // namespace polysetl::native
