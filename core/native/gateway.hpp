#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/native/activation.hpp"
#include "core/native/assembler.hpp"

// The way into machine code, and the ways out. Calls between functions go by the machine's own
// frames, never by the processor's stack, so recursion goes as deep as in the interpreter and
// leaving takes one return from any depth.
namespace polysetl::native {

struct Exit;

/// The processor's registers, as they were at an exit.
struct SavedRegisters {
  std::array<std::uint64_t, kRegisterCount> gp = {};
  std::array<double, kRegisterCount> xmm = {};
  Frame* frame = nullptr;
};

/// How machine code has ended.
struct Departure {
  /// Null if the machine's frames and registers are already up to date.
  Exit* exit;
  /// The result of a call that has returned to the interpreter. Otherwise it is a hole.
  std::uint64_t result;
};

struct Gateway {
  /// Nothing if the system allows no machine code.
  static std::optional<Gateway> make(CodeMemory& memory, Machine& machine, SavedRegisters& saved);

  /// Runs code that expects nothing in the processor's registers.
  Departure (*enter)(const void* code, Frame* frame);

  // Machine code jumps to these.

  /// The `Exit` is in rax.
  const std::uint8_t* take_exit;
  /// All is in memory, and the machine knows its frame.
  const std::uint8_t* leave;
  /// The outermost call has returned the word in rdx, and its caller is interpreted.
  const std::uint8_t* leave_with_result;
  /// The machine has pushed a frame. Goes on in its machine code, if it has any.
  const std::uint8_t* enter_callee;
};

/// How far the stacks may be in use when machine code enters a call. Past that the interpreter
/// takes over, so inlined calls need no check, and an overflow is reported as ever.
struct Room {
  explicit Room(const Machine& machine);

  std::uint64_t last_frame;
  std::uint64_t last_register;
};

// Two constants that are too long to be immediates are kept on the processor's stack.

/// What `Value::rotate_real` adds to a real's bits, and by how many bits it then rotates them.
inline constexpr x86::Mem kRealOffsetPlace =
    x86::qword_ptr(x86::rsp, 2 * kRegisterCount * kWordBytes);
constexpr int kRealRotation = 4;
/// The bits of two to the `kEverydayMagnitude`.
inline constexpr x86::Mem kRealLimitPlace =
    x86::qword_ptr(x86::rsp, (2 * kRegisterCount + 1) * kWordBytes);

/// Where registers are put by for the length of a call to C++.
inline x86::Mem spill_place(const x86::Reg& held) {
  const int number = static_cast<int>(held.id()) + (held.isVec() ? kRegisterCount : 0);
  return x86::qword_ptr(x86::rsp, number * kWordBytes);
}

}  // namespace polysetl::native
