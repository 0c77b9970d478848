#include "core/compile/emitter.hpp"

#include <algorithm>
#include <cstdio>

#include "core/compile/passes.hpp"
#include "core/compile/verifier.hpp"

namespace polysetl::compiler {
namespace {

/// Says what is wrong, if anything is, since an assertion could not.
[[maybe_unused]] bool passes_verifier(const Function& function) {
  const std::string flaw = find_flaw(function);
  if (!flaw.empty()) {
    std::fprintf(stderr, "in the bytecode of %s: %s\n", function.name.c_str(), flaw.c_str());
  }
  return flaw.empty();
}

}  // namespace

Register Emitter::allocate(std::uint32_t count) {
  top_ += count;
  function_.register_count = std::max(function_.register_count, top_);
  return top_ - count;
}

JumpLabel Emitter::new_label() {
  positions_.push_back(kUnbound);
  return JumpLabel{static_cast<std::int32_t>(positions_.size() - 1)};
}

void Emitter::bind(JumpLabel label) {
  std::int32_t& bound = positions_[static_cast<std::size_t>(label)];
  assert(bound == kUnbound);
  bound = static_cast<std::int32_t>(position());
}

void Emitter::emit(Instruction instruction, Span span) {
  function_.code.push_back(instruction);
  function_.spans.push_back(span);
}

void Emitter::move(Destination to, Register from, Span span) {
  if (to && *to != from) {
    emit({.opcode = Opcode::Move, .a = *to, .b = from}, span);
  }
}

void Emitter::load_constant(Destination to, const Value& value, Span span) {
  if (to) {
    emit({.opcode = Opcode::Constant, .a = *to, .payload = payload_of(value)}, span);
  }
}

void Emitter::emit_jump(Instruction instruction, JumpLabel label, Span span) {
  assert(instruction.jumps());
  instruction.jump = static_cast<std::int32_t>(label);
  emit(instruction, span);
}

void Emitter::jump_on_type(Register value, Type type, bool sense, JumpLabel label, Span span) {
  emit_jump(
      {.opcode = Opcode::HasType, .sense = sense, .b = value, .c = static_cast<Register>(type)},
      label, span);
}

void Emitter::jump_if_same(Register one, Register other, JumpLabel label, Span span) {
  emit_jump({.opcode = Opcode::Same, .sense = true, .b = one, .c = other}, label, span);
}

std::uint64_t Emitter::payload_of(const Value& constant) {
  if (constant.is_object()) {
    function_.constants.push_back(constant);
  }
  return constant.bits();
}

void Emitter::add_cleanup(std::uint32_t begin, Instruction instruction) {
  assert(begin <= position());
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
  renumber(function_, moved_to);
}

void Emitter::finish(const CompileOptions& options) {
  std::vector<Instruction>& code = function_.code;
  for (Instruction& instruction : code) {
    if (instruction.jumps()) {
      instruction.jump = positions_[instruction.jump];
      assert(instruction.jump != kUnbound);
    } else if (instruction.opcode == Opcode::Return) {
      instruction.payload = instruction.count;
      instruction.b = function_.register_count;
    }
  }
  if (options.optimise) {
    shorten_jumps(code);
    remove(find_unreachable(code));
    invert_skips(code);
    negate_relations(code);
    remove(mark_last_uses(function_));
    narrow_returns(function_);
  }
  if (options.finds_hotspots) {
    add_hotspots(function_);
  }
  code.shrink_to_fit();
  for (std::size_t index = 0; index < code.size(); ++index) {
    if (code[index].jumps()) {
      code[index].jump =
          static_cast<std::int32_t>((code[index].jump - index) * sizeof(Instruction));
    }
  }
  assert(passes_verifier(function_));
}

}  // namespace polysetl::compiler
