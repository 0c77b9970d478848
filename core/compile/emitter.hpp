#pragma once

#include <cstdint>
#include <vector>

#include "core/vm/function.hpp"

namespace polysetl::compiler {

/// A place in the code that may be jumped to before it is known.
enum class Target : std::int32_t {};

/// Collects the instructions of one function, and hands out its registers as a stack.
class Emitter {
 public:
  /// Frees the registers that are allocated during its life.
  class Temporaries {
   public:
    explicit Temporaries(Emitter& emitter) : emitter_(emitter), top_(emitter.top_) {}
    Temporaries(const Temporaries&) = delete;
    Temporaries& operator=(const Temporaries&) = delete;
    ~Temporaries() { emitter_.top_ = top_; }

   private:
    Emitter& emitter_;
    Register top_;
  };

  explicit Emitter(Function& function) : function_(function) {}

  /// The first of `count` consecutive registers.
  Register allocate(std::uint32_t count = 1);
  /// The register that would be allocated next.
  [[nodiscard]] Register top() const { return top_; }

  Target new_target();
  void place(Target target);

  void emit(Instruction instruction, Span span);
  void emit_jump(Instruction instruction, Target target, Span span);
  /// The payload for a constant, which the function then keeps alive.
  std::uint64_t payload_of(const Value& constant);

  /// The index of the next instruction.
  [[nodiscard]] std::uint32_t position() const { return function_.code.size(); }
  /// For an error anywhere from `begin` to the latest instruction.
  void add_cleanup(std::uint32_t begin, Instruction instruction);

  /// Resolves the jumps, and optimises if asked to.
  void finish(bool optimise);

 private:
  void remove(const std::vector<bool>& unwanted);

  Function& function_;
  Register top_ = 0;
  /// By target. Until `finish`, a jump holds its target's number; during it, an index.
  std::vector<std::int32_t> positions_;
};

}  // namespace polysetl::compiler
