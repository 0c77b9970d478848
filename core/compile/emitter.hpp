#pragma once

#include <cassert>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/compile/compiler.hpp"
#include "core/vm/function.hpp"

// The emitter collects the instructions of one function, and knows nothing of the IR.
//
// It hands out registers as a stack. That is all the register allocation there is, and it is what
// lets a call's arguments be the last registers in use, where the callee's own then begin.
namespace polysetl::compiler {

/// A position in the code, which may be jumped to before it is known.
enum class JumpLabel : std::int32_t {};

/// Where a node's value is wanted, if it is. Code writes there only as its last act, so that a
/// variable can be the destination of an expression that also reads it.
using Destination = std::optional<Register>;

class Emitter {
 public:
  /// Frees the registers that are allocated during its life.
  class Temporaries {
   public:
    explicit Temporaries(Emitter& emitter) : emitter_(emitter), top_(emitter.top_) {}
    Temporaries(const Temporaries&) = delete;
    Temporaries& operator=(const Temporaries&) = delete;
    ~Temporaries() {
      assert(emitter_.top_ >= top_ && "registers are freed in the reverse order of allocation");
      emitter_.top_ = top_;
    }

   private:
    Emitter& emitter_;
    Register top_;
  };

  explicit Emitter(Function& function) : function_(function) {}

  /// The first of `count` consecutive registers.
  Register allocate(std::uint32_t count = 1);
  Register or_allocate(Destination destination) { return destination ? *destination : allocate(); }
  /// The register that would be allocated next.
  [[nodiscard]] Register top() const { return top_; }

  JumpLabel new_label();
  /// Makes `label` stand for the next instruction.
  void bind(JumpLabel label);

  void emit(Instruction instruction, Span span);
  /// These two emit nothing if the value is not wanted.
  void move(Destination to, Register from, Span span);
  void load_constant(Destination to, const Value& value, Span span);
  void drop(Register value, Span span) { emit({.opcode = Opcode::Drop, .a = value}, span); }

  void emit_jump(Instruction instruction, JumpLabel label, Span span);
  void jump(JumpLabel label, Span span) { emit_jump({.opcode = Opcode::Jump}, label, span); }
  /// Jumps if the answer to whether `value` has that type is `sense`.
  void jump_on_type(Register value, Type type, bool sense, JumpLabel label, Span span);
  void jump_if_same(Register one, Register other, JumpLabel label, Span span);

  /// The payload for a constant, which the function then keeps alive.
  std::uint64_t payload_of(const Value& constant);

  /// The index of the next instruction.
  [[nodiscard]] std::uint32_t position() const { return function_.code.size(); }
  /// For an error anywhere from `begin` to the latest instruction.
  void add_cleanup(std::uint32_t begin, Instruction instruction);

  /// Resolves the jumps, and optimises if asked to. A build with assertions verifies the result.
  void finish(const CompileOptions& options);

 private:
  static constexpr std::int32_t kUnbound = -1;

  void remove(const std::vector<bool>& unwanted);

  Function& function_;
  Register top_ = 0;
  /// By label. Until `finish`, a jump holds its label's number; during it, an index.
  std::vector<std::int32_t> positions_;
};

}  // namespace polysetl::compiler
