#pragma once

#include <asmjit/x86.h>

#include <array>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <vector>

#include "core/native/memory.hpp"
#include "core/vm/machine.hpp"

// AsmJit's assembler, with what all our code agrees on. rax, rcx, rdx, xmm0 and xmm1 are scratch,
// and hold nothing from one step of a translation to the next.
namespace polysetl::native {

namespace x86 = asmjit::x86;
using asmjit::Label;
using x86::Gp;
/// AsmJit's releases have different names for the class of these registers.
using Xmm = std::remove_const_t<decltype(x86::xmm0)>;
using Condition = x86::CondCode;

/// The registers and the frame of the path's outermost call.
inline constexpr Gp kSlotsPointer = x86::rbx;
inline constexpr Gp kFramePointer = x86::r15;
/// The registers that hold slots. C++ preserves the first four.
inline constexpr std::array<std::int8_t, 10> kGpNumbers = {12, 13, 14, 5, 6, 7, 8, 9, 10, 11};
inline constexpr std::array<std::int8_t, 14> kXmmNumbers = {2, 3,  4,  5,  6,  7,  8,
                                                            9, 10, 11, 12, 13, 14, 15};
/// Of each sort, the processor has this many.
inline constexpr int kRegisterCount = 16;
inline constexpr int kWordBytes = sizeof(Value);

constexpr bool survives_calls(std::int8_t gp) {
  return gp >= 12 || gp == 5;
}

constexpr bool fits_immediate(std::uint64_t word) {
  return static_cast<std::int64_t>(word) == static_cast<std::int32_t>(word);
}

/// The instruction that moves a word or a real between the register and memory.
inline std::uint32_t move_for(const x86::Reg& moved) {
  return moved.isVec() ? x86::Inst::kIdMovq : x86::Inst::kIdMov;
}

/// A field of the frame of the call that is inlined so deep.
inline x86::Mem frame_field(std::uint32_t depth, std::size_t offset) {
  return x86::qword_ptr(kFramePointer, static_cast<int>(depth * sizeof(Frame) + offset));
}

class Assembler : public x86::Assembler, private asmjit::ErrorHandler {
 public:
  Assembler();
  ~Assembler() override;

  /// While one lives, code goes after all the usual code, where it is out of the way.
  class Aside {
   public:
    explicit Aside(Assembler& assembler) : assembler_(assembler) { assembler.change_section(1); }
    Aside(const Aside&) = delete;
    Aside& operator=(const Aside&) = delete;
    ~Aside() { assembler_.change_section(-1); }

   private:
    Assembler& assembler_;
  };

  /// These three may use rax.
  void store_word(const x86::Mem& place, std::uint64_t word) {
    emit_with_word(x86::Inst::kIdMov, place, word);
  }
  void compare_word(const Gp& gp, std::uint64_t word) {
    emit_with_word(x86::Inst::kIdCmp, gp, word);
  }
  template <class Function>
  void call_function(Function* function) {
    mov(x86::rax, reinterpret_cast<std::uint64_t>(function));
    call(x86::rax);
  }

  /// A jump with room to be aimed anywhere later. It binds `end` after itself.
  void long_jump(const Label& target, const Label& end, std::optional<Condition> condition);
  /// Jumps to code that is already in place.
  void jump_to(const std::uint8_t* code, std::optional<Condition> condition = std::nullopt);

  /// Puts the code in place. False if it cannot.
  [[nodiscard]] bool install(CodeMemory& memory);
  /// Requires that the code is in place.
  [[nodiscard]] std::uint8_t* place_of(const Label& label) const;

 private:
  /// A jump to other code, which is aimed once this code has its place.
  struct Link {
    Label end;
    const std::uint8_t* target;
  };

  void emit_with_word(std::uint32_t instruction, const asmjit::Operand& left, std::uint64_t word);
  void change_section(int step);
  /// Aims the jumps between the usual code and the code that is set aside. False if it cannot.
  bool join_sections();
  void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* origin) override;

#if ASMJIT_LIBRARY_VERSION >= 0x011100
  // AsmJit 1.17 cannot refer to a label that is already bound in another section. So each such
  // reference gets a label of its own, which is bound to the same place at the end.
  struct StandIn {
    Label label;
    Label original;
  };
  asmjit::Error _emit(asmjit::InstId instruction, const asmjit::Operand_& first,
                      const asmjit::Operand_& second, const asmjit::Operand_& third,
                      const asmjit::Operand_* rest) override;
  asmjit::Operand with_stand_in(const asmjit::Operand_& operand);

  std::vector<StandIn> stand_ins_;
#endif

  asmjit::CodeHolder holder_;
  std::uint32_t section_number_ = 0;
  std::vector<Link> links_;
  bool has_failed_ = false;
  std::uint8_t* start_ = nullptr;
};

/// The last four bytes of a jump that ends at `end`, and goes to `target`.
std::array<std::uint8_t, 4> displacement(const std::uint8_t* end, const std::uint8_t* target);

}  // namespace polysetl::native
