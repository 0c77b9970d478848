#include "core/compile/emitter.hpp"

#include <algorithm>

#include "core/compile/jumps.hpp"
#include "core/compile/leftovers.hpp"
#include "core/compile/liveness.hpp"

namespace polysetl::compiler {

Register Emitter::allocate(std::uint32_t count) {
  top_ += count;
  function_.register_count = std::max(function_.register_count, top_);
  return top_ - count;
}

Target Emitter::new_target() {
  positions_.push_back(0);
  return Target{static_cast<std::int32_t>(positions_.size() - 1)};
}

void Emitter::place(Target target) {
  positions_[static_cast<std::size_t>(target)] = static_cast<std::int32_t>(position());
}

void Emitter::emit(Instruction instruction, Span span) {
  function_.code.push_back(instruction);
  function_.spans.push_back(span);
}

void Emitter::emit_jump(Instruction instruction, Target target, Span span) {
  instruction.jump = static_cast<std::int32_t>(target);
  emit(instruction, span);
}

std::uint64_t Emitter::payload_of(const Value& constant) {
  if (constant.is_object()) {
    function_.constants.push_back(constant);
  }
  return constant.bits();
}

void Emitter::add_cleanup(std::uint32_t begin, Instruction instruction) {
  function_.cleanups.push_back({begin, position(), instruction});
}

void Emitter::remove(const std::vector<bool>& unwanted) {
  std::vector<Instruction>& code = function_.code;
  std::vector<std::int32_t> moved_to(code.size() + 1);
  std::int32_t kept = 0;
  for (std::size_t index = 0; index < code.size(); ++index) {
    moved_to[index] = kept;
    if (!unwanted[index]) {
      code[kept] = code[index];
      function_.spans[kept++] = function_.spans[index];
    }
  }
  moved_to.back() = kept;
  code.resize(kept);
  function_.spans.resize(kept);
  for (Instruction& instruction : code) {
    instruction.jump = instruction.jumps() ? moved_to[instruction.jump] : 0;
  }
  for (Cleanup& cleanup : function_.cleanups) {
    cleanup.begin = moved_to[cleanup.begin];
    cleanup.end = moved_to[cleanup.end];
  }
}

void Emitter::finish(bool optimise) {
  std::vector<Instruction>& code = function_.code;
  for (Instruction& instruction : code) {
    if (instruction.jumps()) {
      instruction.jump = positions_[instruction.jump];
    } else if (instruction.opcode == Opcode::Return) {
      instruction.payload = instruction.count;
      instruction.b = function_.register_count;
    }
  }
  if (optimise) {
    shorten_jumps(code);
    remove(find_unreachable(code));
    invert_skips(code);
    fold_senses(code);
    remove(mark_last_uses(function_));
    narrow_returns(function_);
  }
  code.shrink_to_fit();
  for (std::size_t index = 0; index < code.size(); ++index) {
    if (code[index].jumps()) {
      code[index].jump =
          static_cast<std::int32_t>((code[index].jump - index) * sizeof(Instruction));
    }
  }
}

}  // namespace polysetl::compiler
