#include "core/native/activation.hpp"

namespace polysetl::native {
namespace {

/// These bound the memory that the compiler takes, and that it pins.
constexpr std::size_t kMostFunctions = 4096;
constexpr std::size_t kLongestFunction = 20'000;
constexpr std::size_t kLongestInlined = 64;

void add_read(const Instruction& instruction, compiler::RegisterSet& live) {
  for (std::size_t field = 0; field < Instruction::kFields; ++field) {
    if (reads(instruction.use_of(field))) {
      live.add(instruction.registers_of(field));
    }
  }
}

}  // namespace

FlowGraph::FlowGraph(const Function& function)
    : first_(function.code.data()),
      live_(function.code.size(), compiler::RegisterSet(function.register_count)),
      ways_in_(function.code.size()),
      heads_loop_(function.code.size()) {
  ways_in_[0] = 1;
  for (const Instruction& instruction : function.code) {
    for (std::size_t next = 1; next <= instruction.successors(); ++next) {
      ++ways_in_[&instruction - first_ + next];
    }
    if (instruction.jumps()) {
      ++ways_in_[instruction.target() - first_];
    }
    return_count_ += instruction.opcode == Opcode::Return ? 1 : 0;
  }
  for (const Instruction& instruction : function.code) {
    const Instruction* const pc = &instruction;
    if (pc->opcode == Opcode::Heat && is_join(pc)) {
      heads_loop_[pc - first_] = true;
    } else if (pc->opcode == Opcode::Heat && pc != first_ && pc[-1].opcode == Opcode::Jump) {
      // Most loops are entered by a jump over their body to their test.
      heads_loop_[pc[-1].target() - first_] = true;
    }
  }
  find_live_registers(function);
}

void FlowGraph::find_live_registers(const Function& function) {
  for (const Cleanup& cleanup : function.cleanups) {
    for (std::uint32_t index = cleanup.begin; index < cleanup.end; ++index) {
      add_read(cleanup.instruction, live_[index]);
    }
  }
  compiler::RegisterSet live(function.register_count);
  for (bool is_settled = false; !is_settled;) {
    is_settled = true;
    for (std::size_t index = live_.size(); index-- > 0;) {
      const Instruction& instruction = first_[index];
      live.clear();
      if (instruction.jumps()) {
        live = live_[instruction.target() - first_];
        live.remove_written(instruction, Use::Item);
      }
      for (std::size_t next = 1; next <= instruction.successors(); ++next) {
        live.add_all(live_[index + next]);
      }
      live.remove_written(instruction, Use::Write);
      live.remove_written(instruction, Use::NewLoopState);
      add_read(instruction, live);
      // Even a call that fails hands its arguments back.
      live.add({0, function.kept_count});
      live.add_all(live_[index]);
      if (live != live_[index]) {
        live_[index] = live;
        is_settled = false;
      }
    }
  }
}

void discard_dead(State& state, Place place) {
  const Activation& call = *place.activation;
  for (Register index = 0; call.base + index < state.size(); ++index) {
    if (index >= call.function.register_count || !call.graph.is_live(index, place.pc)) {
      state[call.base + index].discard();
    } else if (state[call.base + index].form.is(Kind::Nothing)) {
      // It is read only after a write, but the flow graph cannot tell.
      state[call.base + index].form = {Kind::Word};
    }
  }
}

Activation* Activations::outermost(const Function& function) {
  if (const auto found = known_.find(&function); found != known_.end()) {
    return &found->second.outermost;
  }
  if (function.hotspots.empty() || function.code.size() > kLongestFunction ||
      function.register_count > kMostSlots || known_.size() == kMostFunctions) {
    return nullptr;
  }
  function.is_pinned = true;
  return &known_.try_emplace(&function, function).first->second.outermost;
}

Activation* Activations::inlined(const Function& function, Place call, Register base) {
  Activation& caller = *call.activation;
  // The result is assigned while the callee's registers are still in use.
  const bool result_overlaps = caller.base + call.pc->a >= base;
  if (function.code.size() > kLongestInlined || caller.depth == kDeepestInlining ||
      base + function.register_count > kMostSlots || result_overlaps) {
    return nullptr;
  }
  for (const Activation* outer = &caller; outer != nullptr; outer = outer->caller) {
    if (&outer->function == &function) {
      return nullptr;
    }
  }
  const Activation* alone = outermost(function);
  if (alone == nullptr) {
    return nullptr;
  }
  std::unique_ptr<Activation>& callee = caller.callees[{call.pc, &function}];
  if (callee == nullptr) {
    callee = std::make_unique<Activation>(
        Activation{function, alone->graph, &caller, call.pc, base, caller.depth + 1});
  }
  return callee.get();
}

}  // namespace polysetl::native
