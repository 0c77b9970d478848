#include "core/native/native.hpp"

#include <algorithm>
#include <limits>

#include "core/native/translator.hpp"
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
  // The interpreter would have made any object for this real already, so the limit is past.
  const std::int64_t limit = heap_account().limit;
  heap_account().limit = std::numeric_limits<std::int64_t>::max();
  Value real = Value::real(saved.xmm[slot.xmm]);
  heap_account().limit = limit;
  return real;
}

void write_back(const Snapshot& state, const SavedRegisters& saved, Value* slots) {
  for (const auto& [index, slot] : state.entries()) {
    if (!slot.is_stored) {
      slots[index] = value_in(slot, saved);
    }
  }
}

class NativeCode final : public Accelerator {
 public:
  NativeCode(Machine& machine, Compilation compilation)
      : Accelerator(compilation == Compilation::WhenHot ? kHotSpot : 0),
        machine_(machine),
        room_(machine),
        hot_exit_(compilation == Compilation::WhenHot ? kHotExit : 0),
        compiles_singly_(compilation == Compilation::BeforeEachInstruction) {}

  void run(Hotspot& spot) override {
    Frame* const frame = machine_.frame;
    if (address_of(*frame) > room_.last_frame ||
        address_of(*frame->registers) > room_.last_register) {
      ++frame->pc;
    } else if (spot.entry != nullptr) {
      depart(gateway_->enter(spot.entry, frame));
    } else {
      compile_entry(spot);
    }
  }

 private:
  /// Nothing is set up until some code is hot, so that a short program pays nothing.
  bool can_compile() {
    if (!memory_ && !has_stopped_) {
      try {
        gateway_ = Gateway::make(memory_.emplace(), machine_, saved_);
      } catch (const std::bad_alloc&) {
        // The system has refused the address space.
      }
      has_stopped_ = !gateway_;
    }
    return !has_stopped_;
  }

  void compile_entry(Hotspot& spot) {
    Frame& frame = *machine_.frame;
    Activation* const activation =
        can_compile() ? activations_.outermost(*frame.function) : nullptr;
    spot.heat = activation == nullptr ? kCold : 0;
    if (activation == nullptr || paths_in_hand_ == kMostPathsAtOnce) {
      ++frame.pc;
      return;
    }
    Trace trace(*gateway_, Position::at({activation, frame.pc}),
                State(frame.function->register_count));
    if (const void* code = compiles_singly_ ? compile_one(trace, frame.registers) : record(trace)) {
      spot.entry = code;
      spot.heat = threshold;
    }
  }

  void depart(Departure departure) {
    while (departure.exit != nullptr && compiles_singly_ && is_hot(*departure.exit)) {
      const std::uint8_t* code = compile_one_at(*departure.exit);
      if (code == nullptr) {
        break;
      }
      departure = gateway_->resume(code);
    }
    if (departure.exit != nullptr) {
      return take_exit(*departure.exit);
    }
    if (departure.result != Value::hole().bits()) {
      Frame& caller = *machine_.frame;
      caller.registers[caller.pc->a].overwrite(Value::adopt_bits(departure.result));
      ++caller.pc;
    }
    throw_held_failure();
  }

  void throw_held_failure() {
    if (machine_.held_failure != nullptr) {
      std::rethrow_exception(std::exchange(machine_.held_failure, nullptr));
    }
  }

  bool is_hot(Exit& exit) {
    if (!exit.may_grow || has_stopped_ || exit.heat++ < hot_exit_) {
      return false;
    }
    exit.heat = 0;
    return paths_in_hand_ < kMostPathsAtOnce;
  }

  /// Gives the machine the frames and registers that the interpreter would have had there.
  void take_exit(Exit& exit) {
    Frame* const outermost = saved_.frame;
    const auto [innermost, pc] = exit.position.place;
    for (const Activation* call = innermost; call->depth > 0; call = call->caller) {
      Frame& frame = outermost[call->depth];
      frame = {&call->function, outermost->registers + call->base, frame.pc};
      outermost[call->depth - 1].pc = call->call;
    }
    machine_.frame = outermost + innermost->depth;
    machine_.frame->pc = pc;
    write_back(exit.state, saved_, outermost->registers);
    if (is_hot(exit)) {
      Trace trace(*gateway_, exit.position, exit.state.unpack());
      attach(exit, record(trace));
    } else if (pc->opcode == Opcode::Heat) {
      // Going straight back into machine code could come to the same exit for ever.
      ++machine_.frame->pc;
    }
  }

  /// Makes the exit jump to `code`, unless that is null.
  void attach(const Exit& exit, const std::uint8_t* code) {
    if (code != nullptr) {
      const auto bytes = displacement(exit.jump_end, code);
      has_stopped_ |= !CodeMemory::write(exit.jump_end - bytes.size(), bytes);
    }
  }

  const std::uint8_t* install(Trace& trace) {
    const std::uint8_t* code = trace.install(*memory_, exits_);
    has_stopped_ |= code == nullptr;
    return code;
  }

  /// Compiles the path that the interpreter takes from here. Null if that comes to nothing.
  const std::uint8_t* record(Trace& trace) {
    Translator translator(machine_, activations_, trace);
    const Frame* const first_frame = machine_.frame;
    for (std::size_t length = 1;; ++length) {
      translator.translate(machine_.frame->registers - translator.activation().base);
      if (translator.has_ended()) {
        return install(trace);
      }
      if (!step()) {
        return nullptr;
      }
      translator.follow(machine_.frame->pc);
      // The two part when an instruction does something that its translation leaves to an exit.
      if (length == kLongestPath || translator.pc() != machine_.frame->pc ||
          first_frame + translator.calls_entered() != machine_.frame) {
        translator.stop();
        return install(trace);
      }
    }
  }

  /// Interprets one instruction. False if the run has been interrupted.
  bool step() {
    Frame& frame = *machine_.frame;
    if (frame.pc->opcode == Opcode::Heat) {
      ++frame.pc;
      return true;
    }
    ++paths_in_hand_;
    const Step outcome = step_function(frame.pc->opcode)(machine_, frame.pc, frame.registers);
    --paths_in_hand_;
    throw_held_failure();
    return outcome != Step::Stopped;
  }

  /// Compiles one instruction without running it.
  const std::uint8_t* compile_one(Trace& trace, const Value* slots) {
    Translator translator(machine_, activations_, trace);
    translator.translate(slots);
    if (!translator.has_ended()) {
      translator.follow(nullptr);
      translator.stop();
    }
    return install(trace);
  }

  /// The same at an exit, which is left as it was so that machine code can go on from it.
  const std::uint8_t* compile_one_at(const Exit& exit) {
    Trace trace(*gateway_, exit.position, exit.state.unpack());
    std::vector<Value> slots(saved_.frame->registers, saved_.frame->registers + trace.state.size());
    write_back(exit.state, saved_, slots.data());
    slots.resize(kMostSlots + slots.size());
    const std::uint8_t* code = compile_one(trace, slots.data());
    attach(exit, code);
    return code;
  }

  Machine& machine_;
  Room room_;
  std::int32_t hot_exit_;
  bool compiles_singly_;

  std::optional<CodeMemory> memory_;
  std::optional<Gateway> gateway_;
  SavedRegisters saved_;
  Activations activations_;
  std::vector<std::unique_ptr<Exit>> exits_;
  int paths_in_hand_ = 0;
  /// No more can be compiled. What has been still runs.
  bool has_stopped_ = false;
};

}  // namespace

std::unique_ptr<Accelerator> make_accelerator(Machine& machine, Compilation compilation) {
  if (compilation == Compilation::Never) {
    return nullptr;
  }
  return std::make_unique<NativeCode>(machine, compilation);
}

}  // namespace polysetl::native
