#include "core/native/native_code.hpp"

#include <cassert>
#include <limits>

#include "core/native/native.hpp"
#include "core/vm/steps.hpp"

namespace polysetl::native {
namespace {

/// How often a function or loop, and an exit, must be reached to be compiled. Compiling a path
/// takes about as long as interpreting it a few thousand times, or leaving it a few hundred.
constexpr std::int32_t kHotSpot = 4000;
constexpr std::int32_t kHotExit = 200;
/// The heat of a place that is not worth looking at again soon.
constexpr std::int32_t kCold = std::numeric_limits<std::int32_t>::min();
constexpr std::size_t kLongestPath = 400;
/// A native that a path calls may run code that gets hot in its turn.
constexpr int kMostPathsAtOnce = 4;

/// The value of a slot that is not stored.
Value value_in(const Slot& slot, const SavedRegisters& saved) {
  if (slot.gp != kNoRegister || slot.constant) {
    return Value::from_bits(slot.gp != kNoRegister ? saved.gp[slot.gp] : *slot.constant);
  }
  // A real may need an object. The interpreter would have made that earlier, so it must not fail
  // here.
  const ScopedHeapLimit lifted(kNoHeapLimit);
  return Value::real(saved.xmm[slot.xmm]);
}

}  // namespace

NativeCode::NativeCode(Machine& machine, bool is_eager)
    : Accelerator(is_eager ? 0 : kHotSpot),
      machine(machine),
      room_(machine),
      hot_exit_(is_eager ? 0 : kHotExit) {}

void NativeCode::write_back(const Exit& exit, Value* slots) const {
  for (const auto& [index, slot] : exit.state.entries()) {
    if (!slot.is_stored) {
      slots[index] = value_in(slot, saved);
    }
  }
}

void NativeCode::run(Hotspot& spot) {
  Frame* const frame = machine.frame;
  assert(frame->pc->opcode == Opcode::Heat && &frame->pc->pointee<Hotspot>() == &spot);
  if (address_of(*frame) > room_.last_frame ||
      address_of(*frame->registers) > room_.last_register) {
    ++frame->pc;
  } else if (spot.entry != nullptr) {
    depart(gateway->enter(spot.entry, frame));
  } else {
    compile_entry(spot);
  }
}

/// Nothing is set up until some code is hot, so that a short program pays nothing.
bool NativeCode::can_compile() {
  if (!memory && !has_stopped_) {
    try {
      gateway = Gateway::make(memory.emplace(), machine, saved);
    } catch (const std::bad_alloc&) {
      // The system has refused the address space.
    }
    has_stopped_ = !gateway;
  }
  return !has_stopped_;
}

void NativeCode::compile_entry(Hotspot& spot) {
  Frame& frame = *machine.frame;
  Activation* const activation = can_compile() ? activations.outermost(*frame.function) : nullptr;
  spot.heat = activation == nullptr ? kCold : 0;
  if (activation == nullptr || open_paths_ == kMostPathsAtOnce) {
    ++frame.pc;
    return;
  }
  Trace trace(*gateway, Position::at({activation, frame.pc}),
              State(frame.function->register_count));
  if (const void* code = record(trace)) {
    spot.entry = code;
    spot.heat = threshold;
  }
}

void NativeCode::depart(Departure departure) {
  if (departure.exit != nullptr) {
    return take_exit(*departure.exit);
  }
  if (departure.result != Value::hole().bits()) {
    Frame& caller = *machine.frame;
    caller.registers[caller.pc->a].overwrite(Value::adopt_bits(departure.result));
    ++caller.pc;
  }
  throw_held_failure();
}

void NativeCode::throw_held_failure() {
  if (machine.held_failure != nullptr) {
    std::rethrow_exception(std::exchange(machine.held_failure, nullptr));
  }
}

bool NativeCode::is_hot(Exit& exit) {
  if (!exit.may_grow || has_stopped_ || exit.heat++ < hot_exit_) {
    return false;
  }
  exit.heat = 0;
  return open_paths_ < kMostPathsAtOnce;
}

/// Gives the machine the frames and registers that the interpreter would have had there.
void NativeCode::take_exit(Exit& exit) {
  Frame* const outermost = saved.frame;
  const auto [innermost, pc] = exit.position.place;
  for (const Activation* call = innermost; call->depth > 0; call = call->caller) {
    Frame& frame = outermost[call->depth];
    frame = {&call->function, outermost->registers + call->base, frame.pc};
    outermost[call->depth - 1].pc = call->call;
  }
  assert(innermost->depth <= kDeepestInlining && "the stack has room for no more frames");
  machine.frame = outermost + innermost->depth;
  machine.frame->pc = pc;
  write_back(exit, outermost->registers);
  if (is_hot(exit)) {
    Trace trace(*gateway, exit.position, exit.state.unpack());
    attach(exit, record(trace));
  } else if (pc->opcode == Opcode::Heat) {
    // Going straight back into machine code could come to the same exit for ever.
    ++machine.frame->pc;
  }
}

void NativeCode::attach(const Exit& exit, const std::uint8_t* code) {
  if (code != nullptr) {
    const auto bytes = displacement(exit.jump_end, code);
    has_stopped_ |= !platform::write_code(exit.jump_end - bytes.size(), bytes);
  }
}

const std::uint8_t* NativeCode::install(Trace& trace) {
  const std::uint8_t* code = trace.install(*memory, exits_);
  has_stopped_ |= code == nullptr;
  return code;
}

const std::uint8_t* NativeCode::record(Trace& trace) {
  Translator translator(machine, activations, trace);
  const Frame* const first_frame = machine.frame;
  for (std::size_t length = 1;; ++length) {
    translator.translate(machine.frame->registers - translator.activation().base);
    if (translator.has_ended()) {
      return install(trace);
    }
    if (!step()) {
      return nullptr;
    }
    translator.follow(machine.frame->pc);
    // The translator and the interpreter go different ways when an instruction does something that
    // its translation leaves to an exit.
    if (length == kLongestPath || translator.pc() != machine.frame->pc ||
        first_frame + translator.calls_entered() != machine.frame) {
      translator.stop();
      return install(trace);
    }
  }
}

/// Interprets one instruction. False if the run has been interrupted.
bool NativeCode::step() {
  Frame& frame = *machine.frame;
  if (frame.pc->opcode == Opcode::Heat) {
    ++frame.pc;
    return true;
  }
  ++open_paths_;
  const Step outcome = step_function(frame.pc->opcode)(machine, frame.pc, frame.registers);
  --open_paths_;
  throw_held_failure();
  return outcome != Step::Stopped;
}

bool accelerate(Interpreter& interpreter) {
  Machine& machine = interpreter.machine();
  if (machine.accelerator() == nullptr && interpreter.compilation() != Compilation::Never) {
    const bool is_eager = interpreter.compilation() != Compilation::WhenHot;
    machine.use_accelerator(std::make_unique<NativeCode>(machine, is_eager));
  }
  return machine.accelerator() != nullptr;
}

}  // namespace polysetl::native
